"""Still figures in the stage's style: snapshots, projections and error plots."""
