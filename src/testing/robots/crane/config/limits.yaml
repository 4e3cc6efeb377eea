slew: { effort: 20, velocity: 2 }
jib-lift: { lower: -1.5, upper: !radians 1.5, effort: 30, velocity: 1.5 }
reach: { lower: !millimeters 200, upper: 0.6, effort: 40, velocity: 0.5 }
left-grip: { lower: 0, upper: 0.8, effort: 1, velocity: 1 }
right-grip: { lower: -0.8, upper: 0, effort: 1, velocity: 1 }
