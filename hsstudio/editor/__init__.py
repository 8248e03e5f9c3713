"""What the window edits, as one frozen state, and its commands as functions from one state to the next."""
