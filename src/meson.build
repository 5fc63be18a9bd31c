# Each layer lists its files, by the library that they go into.
kernel_sources = [] # written once, and compiled for each instruction set
core_sources = [] # what the public functions need
study_sources = [] # the rest of the numerics, which only the command uses
command_sources = []
foreach layer : ['base', 'numerics', 'engine', 'study', 'io', 'present', 'front']
  subdir(layer)
endforeach

core_deps = [dependency('openmp'), dependency('threads'), dependency('lapacke'), dependency('blas'), dependency('nlopt'),
  cc.find_library('m', required: false)]

# engine/kernels/isa.c chooses among the instruction sets at run time.
instruction_sets = {'baseline': []}
core_args = []
if host_machine.cpu_family() == 'x86_64'
  instruction_sets += {'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mavx512dq', '-mfma']}
  core_args += '-DHAVE_X86_KERNELS'
endif
# The first build should be short. So code that spends no time gets -O1, and the numerics get -O2 with only those parts of
# -O3 that pay. A subproject gets its parent's build type, which is -O0 unless the parent says otherwise.
is_release = get_option('optimization') == '3'
brief = is_release ? ['optimization=1'] : []
fast = is_release or meson.is_subproject() ? ['optimization=2'] : []
unrolling = cc.get_id() == 'gcc' ? ['-fpeel-loops', '-funswitch-loops'] : []
vectorising = cc.get_id() == 'gcc' ? ['-ftree-vectorize', '-fvect-cost-model=dynamic'] : []
kernels = []
foreach isa, flags : instruction_sets
  kernels += static_library('kernels_' + isa, kernel_sources,
    c_args: flags + unrolling + ['-DISA=' + isa, '-ffp-contract=fast'], override_options: fast, c_pch: 'pch/kernels.h',
    include_directories: includes, dependencies: core_deps, gnu_symbol_visibility: 'hidden')
endforeach

core = static_library('core', core_sources,
  c_args: core_args + vectorising, link_whole: kernels, override_options: fast,
  include_directories: includes, dependencies: core_deps, gnu_symbol_visibility: 'hidden')

# The Python package carries its own copy of the library, and installs nothing else.
if get_option('python')
  python = import('python').find_installation()
  shared_module('stabmap', link_whole: core, dependencies: core_deps, name_suffix: 'so',
    install: true, install_dir: python.get_install_dir(pure: false) / 'stabmap')
  foreach name : ['__init__.py', '_flow.py', '_library.py', '_limit.py', '_plot.py', '_rates.py', '_result.py',
                  '_system.py', '_window.py', 'flame.py', 'py.typed']
    python.install_sources('front/api/stabmap' / name, subdir: 'stabmap', pure: false)
  endforeach
  subdir_done()
endif

libstabmap = shared_library('stabmap', link_whole: core, dependencies: core_deps,
  version: meson.project_version(), install: true)

if not get_option('command')
  subdir_done()
endif

glib = dependency('glib-2.0', version: '>=2.68', include_type: 'system')

studies = static_library('studies', study_sources,
  c_args: vectorising, override_options: fast, c_pch: 'pch/command.h', link_with: core, include_directories: includes, dependencies: [core_deps, glib])
studies_dep = declare_dependency(link_with: [studies, core], include_directories: includes,
  dependencies: [core_deps, glib])

command_deps = [studies_dep, dependency('pangocairo', include_type: 'system'), dependency('libpng', include_type: 'system'),
  dependency('jansson'), dependency('zlib'), dependency('libzip', include_type: 'system')]
command_args = []

# matio is loaded at run time, by the name that its library has here: see io/read/arrays/mat.c.
matio = dependency('matio', include_type: 'system', required: get_option('matio'))
if matio.found()
  dl = cc.find_library('dl', required: false)
  matio_library = meson.can_run_host_binaries() ? cc.run('''#define _GNU_SOURCE
  #include <dlfcn.h>
  #include <matio.h>
  int main(void) {
      Dl_info info;
      return Mat_SizeOf(MAT_T_INT8) != 1 || !dladdr(dlsym(RTLD_NEXT, "Mat_Open"), &info) ||
             printf("%s", info.dli_fname) < 0;
  }''', dependencies: [matio, dl], name: 'the name of matio').stdout() : 'libmatio.so'
  command_args += '-DMATIO_LIBRARY="@0@"'.format(matio_library)
  command_deps += [dl, matio.partial_dependency(compile_args: true, includes: true)]
  command_sources += files('io/read/arrays/mat.c')
else
  command_sources += files('io/read/arrays/mat_absent.c')
endif

# The command finds the shipped region files from its own place: in a build folder, or under a prefix.
regions_dir = get_option('datadir') / 'stabmap' / 'regions'
up_from_bin = []
foreach part : get_option('bindir').split('/')
  up_from_bin += '..'
endforeach
page_template = custom_target('page_template', output: 'page_template.c',
  input: ['present/figure/page/page.html', 'present/figure/page/page.css', 'present/figure/page/field.js',
    'present/figure/page/draw.js', 'present/figure/page/marks.js', 'present/figure/page/page.js'],
  command: [find_program('python3'), files('present/figure/page/embed.py'), '@OUTPUT@', '@INPUT@'])
command = static_library('command', command_sources, page_template,
  c_args: [command_args, '-DREGIONS_FROM_BUILD="@0@"'.format(meson.project_source_root() / 'regions'),
    '-DREGIONS_FROM_BIN="@0@"'.format('/'.join(up_from_bin) / regions_dir),
    '-DREGIONS_INSTALLED="@0@"'.format(get_option('prefix') / regions_dir)],
  override_options: brief, c_pch: 'pch/command.h',
  dependencies: command_deps)
command_dep = declare_dependency(link_with: command, dependencies: command_deps)
