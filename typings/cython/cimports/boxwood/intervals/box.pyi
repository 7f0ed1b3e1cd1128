from boxwood.intervals.box import box_of as box_of
