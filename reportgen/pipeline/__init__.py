"""Running a build: finding the pictures, sharing out the work and writing the files."""
