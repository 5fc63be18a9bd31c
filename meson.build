project('stabmap', 'c',
  version: '1.0.0',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2', 'b_ndebug=false'])

cc = meson.get_compiler('c')
add_project_arguments('-D_GNU_SOURCE', '-DSTABMAP_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments('-fno-math-errno', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wshadow',
    '-Wwrite-strings', '-Wvla', '-Wno-psabi'),
  language: 'c')

public_include = include_directories('include')
includes = [public_include, include_directories('src')]

subdir('src')
subdir('tests')
