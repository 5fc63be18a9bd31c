project('stabmap', 'c',
  version: '1.3.0',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2', 'b_ndebug=false'])

cc = meson.get_compiler('c')
add_project_arguments('-D_GNU_SOURCE', '-DSTABMAP_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments('-fno-math-errno', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wshadow',
    '-Wwrite-strings', '-Wvla', '-Wno-missing-field-initializers', '-Wno-psabi', '-Wno-pass-failed'),
  language: 'c')

if get_option('b_sanitize').contains('address')
  add_project_arguments('-DSANITIZED', language: 'c')
endif

public_include = include_directories('include')
includes = [public_include, include_directories('src')]

subdir('src')
if get_option('python')
  subdir_done()
endif
install_headers('include/stabmap.h')
import('pkgconfig').generate(libstabmap, description: 'Where MISDC time integrators converge')
stabmap_dep = declare_dependency(link_with: libstabmap, include_directories: public_include)
meson.override_dependency('stabmap', stabmap_dep)

if get_option('command')
  stabmap = executable('stabmap', 'src/front/cli/main.c', install: true,
    link_args: cc.get_supported_link_arguments('-Wl,-z,stack-size=8388608'), # musl sizes its threads' stacks by this
    dependencies: command_dep)
  install_subdir('regions', install_dir: regions_dir, strip_directory: true)
  if meson.can_run_host_binaries()
    custom_target('man', output: 'stabmap.1', command: [stabmap, 'help', 'man'], capture: true,
      install: true, install_dir: get_option('mandir') / 'man1')
    subdir('src/front/cli')
  endif
  subdir('bench')
  subdir('tests')
endif
