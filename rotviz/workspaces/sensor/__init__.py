"""The Sensor workspace: logs, live streams, and finding out why an orientation looks wrong."""
