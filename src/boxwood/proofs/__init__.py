"""What can be proved about a box: that it is all solutions, or holds exactly one."""
