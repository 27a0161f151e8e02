"""The Explain workspace: each conversion worked through with live numbers."""
