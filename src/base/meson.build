core_sources += files(
  'addresses.c',
  'axis.c',
  'call.c',
  'maximise.c',
  'progress.c',
  'record.c',
  'solve.c',
  'sort.c',
  'status.c',
  'threads.c',
  'words.c',
)

study_sources += files(
  'pool.c',
)
