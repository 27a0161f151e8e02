"""What every picture shares. `picture.Drawing` puts it together, and each workspace extends that."""
