from boxwood.intervals.interval import wrap as wrap
