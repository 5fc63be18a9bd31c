core_sources += files(
  'addresses.c',
  'call.c',
  'maximise.c',
  'progress.c',
  'solve.c',
  'sort.c',
  'status.c',
  'threads.c',
  'words.c',
)

study_sources += files(
  'axis.c',
  'pool.c',
)
