if get_option('fuzz')
  foreach name : ['flow', 'mat', 'number', 'points', 'range', 'expression', 'region', 'spectrum']
    executable('fuzz_' + name, 'fuzz/fuzz_@0@.c'.format(name), dependencies: command_dep,
      link_args: '-fsanitize=fuzzer')
  endforeach
endif

# Each with the header of its release, which stands beside it.
released = executable('released_program', 'data/version-1/choose_dt.c', link_with: libstabmap,
  include_directories: 'data/version-1')
released_1_1 = executable('released_program_1_1', 'data/version-1.1/program.c', link_with: libstabmap,
  include_directories: 'data/version-1.1')
released_1_2 = executable('released_program_1_2', 'data/version-1.2/program.c', link_with: libstabmap,
  include_directories: 'data/version-1.2')

# A test asks for more memory than there is.
sanitizers = {'ASAN_OPTIONS': 'allocator_may_return_null=1',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'leaks.supp'}
python = find_program('python3', required: get_option('tests'))
if python.found()
  test('layers', python, args: files('layers.py'))
  foreach name : ['answers', 'bad_input', 'design', 'docs', 'edges', 'faults', 'figures', 'maps', 'pictures', 'point_lists',
      'region_files', 'rounding', 'spectra', 'variants', 'releases', 'systems', 'grids', 'rivals', 'formats', 'terminal',
      'tables', 'butcher',
      'search', 'flows', 'style', 'curves', 'describe']
    test(name, python, args: ['-B', '-m', 'unittest', '-v', 'test_' + name], suite: 'cli',
      depends: [stabmap, released, released_1_1, released_1_2],
      workdir: meson.current_source_dir() / 'cli', timeout: 900,
      env: {'STABMAP': stabmap.full_path(), 'RELEASED_PROGRAM': released.full_path(),
        'SANITIZED': get_option('b_sanitize').contains('address').to_string()} + sanitizers)
  endforeach
endif

cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  subdir_done()
endif

support = static_library('support', 'unit/support.c', 'unit/matrices.c', dependencies: [studies_dep, cmocka], build_by_default: false)
foreach name : ['analytic', 'api', 'contour', 'dense', 'empirical', 'io', 'max_dt', 'nested_boxes', 'ode', 'order', 'pde', 'plot', 'reference',
    'scheme', 'system', 'transport']
  program = executable('test_' + name, 'unit/test_@0@.c'.format(name),
    c_args: '-Wno-unused-parameter', link_with: support, dependencies: [command_dep, cmocka])
  test(name, program, suite: 'unit', workdir: meson.current_source_dir(), timeout: 900, env: sanitizers)
endforeach

# SUNDIALS is code that we did not write, to check ours against.
sundials = [cc.find_library('sundials_cvode', required: get_option('tests')),
  cc.find_library('sundials_arkode', required: get_option('tests')),
  cc.find_library('sundials_nvecserial', required: get_option('tests')),
  cc.find_library('sundials_core', required: false)]
if not sundials[0].found()
  subdir_done()
endif
# Where SUNDIALS 7 was built for MPI, as on Debian 13, even its serial headers include <mpi.h>.
if not cc.check_header('cvode/cvode.h')
  sundials += dependency('mpi-c', include_type: 'system')
endif
foreach name, more : {'integrators': ['unit/cvode.c'], 'arkode': []}
  program = executable('test_' + name, 'unit/test_@0@.c'.format(name), more,
    c_args: '-Wno-unused-parameter', link_with: support, dependencies: [command_dep, cmocka, sundials])
  test(name, program, suite: 'unit', workdir: meson.current_source_dir(), timeout: 900, env: sanitizers)
endforeach
