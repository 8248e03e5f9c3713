"""What serves pictures only: a few nodes in place of all, and the breakings worth marking."""
