cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  subdir_done()
endif

support = static_library('support', 'unit/support.c', dependencies: [studies_dep, cmocka])
foreach name : ['analytic', 'api', 'contour', 'empirical', 'max_dt', 'ode', 'order', 'pde', 'reference', 'scheme',
    'transport']
  program = executable('test_' + name, 'unit/test_@0@.c'.format(name),
    c_args: '-Wno-unused-parameter', link_with: support, dependencies: [studies_dep, cmocka])
  test(name, program, suite: 'unit', workdir: meson.current_source_dir(), timeout: 900)
endforeach
