core_sources += files(
  'design/design.c',
  'design/optimiser.c',
)

study_sources += files(
  'curve.c',
  'describe/describe.c',
  'describe/imaginary_axis.c',
  'design/verify.c',
  'map/agreement.c',
  'map/classify.c',
  'map/explore.c',
  'map/layers.c',
  'map/map.c',
  'map/plane.c',
  'map/raster.c',
  'map/scaled.c',
  'map/slider.c',
  'max_dt/breakdown.c',
  'max_dt/curves.c',
  'max_dt/max_dt.c',
  'order/order.c',
  'order/problem.c',
  'pde.c',
  'pde_rates.c',
  'point.c',
  'transport.c',
)
