core_deps = [dependency('openmp'), dependency('threads'), dependency('lapacke'), dependency('blas'), dependency('nlopt'),
  cc.find_library('m', required: false)]

# Each kernel is written once, and compiled for each instruction set. scan/isa.c chooses at run time.
kernel_sources = files(
  'analytic/complex_eigen_kernel.c',
  'analytic/condition_kernel.c',
  'analytic/eigen_kernel.c',
  'analytic/factor_kernel.c',
  'analytic/matrix_kernel.c',
  'empirical/previous_guess_kernel.c',
  'empirical/group_kernel.c',
  'empirical/squaring_kernel.c',
  'empirical/observe_kernel.c',
  'empirical/step_kernel.c',
  'empirical/sweep_kernel.c',
  'reaction/newton_kernel.c',
  'reaction/taylor_kernel.c',
  'scan/table_kernel.c',
  'scheme/weights_kernel.c',
)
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

# What the public functions need.
core = static_library('core',
  'analytic/block_sweep.c',
  'analytic/blocks.c',
  'analytic/rivals.c',
  'analytic/system_quantity.c',
  'base/maximise.c',
  'dense/blas.c',
  'dense/eigen.c',
  'dense/exponential.c',
  'dense/matrix.c',
  'dense/powers.c',
  'dense/scratch.c',
  'dense/structure.c',
  'empirical/linear.c',
  'empirical/responses.c',
  'empirical/ring.c',
  'empirical/system_observe.c',
  'method/rivals.c',
  'model/system.c',
  'model/system_scales.c',
  'scheme/order_conditions.c',
  'scheme/runge_kutta.c',
  'scheme/tableaus.c',
  'search/extent.c',
  'stepper/rivals.c',
  'system/parts.c',
  'system/stencil.c',
  'system/system.c',
  'system/kinks.c',
  'system/wavenumber.c',
  'analytic/closed_form.c',
  'analytic/fixed_point.c',
  'analytic/radius.c',
  'api/arguments.c',
  'api/arrays.c',
  'api/point.c',
  'api/rates.c',
  'api/scheme.c',
  'api/system.c',
  'base/progress.c',
  'base/solve.c',
  'base/sort.c',
  'base/status.c',
  'base/threads.c',
  'base/words.c',
  'empirical/verdict.c',
  'reaction/shortcut.c',
  'scan/evaluate.c',
  'scan/isa.c',
  'model/rounding.c',
  'scheme/batch.c',
  'scheme/choice.c',
  'scheme/nilpotent.c',
  'scheme/poles.c',
  'scheme/presets.c',
  'scheme/qdelta.c',
  'scheme/rule.c',
  'scheme/scheme.c',
  'method/sweeps.c',
  'model/scalar.c',
  'stepper/driver.c',
  'stepper/monitor.c',
  'stepper/stepper.c',
  'search/confirm.c',
  'search/criterion.c',
  'search/dt_search.c',
  'search/grid.c',
  'search/local_search.c',
  'search/max_dt.c',
  'search/multistart.c',
  'search/rates.c',
  'search/worst_case.c',
  'study/design/design.c',
  'study/design/optimiser.c',
  c_args: core_args + vectorising, link_whole: kernels, override_options: fast,
  include_directories: includes, dependencies: core_deps, gnu_symbol_visibility: 'hidden')

# The Python package carries its own copy of the library, and installs nothing else.
if get_option('python')
  python = import('python').find_installation()
  shared_module('stabmap', link_whole: core, dependencies: core_deps, name_suffix: 'so',
    install: true, install_dir: python.get_install_dir(pure: false) / 'stabmap')
  python.install_sources('api/stabmap/__init__.py', 'api/stabmap/_library.py', 'api/stabmap/_rates.py',
    'api/stabmap/_system.py', 'api/stabmap/_plot.py', 'api/stabmap/py.typed', subdir: 'stabmap', pure: false)
  subdir_done()
endif

libstabmap = shared_library('stabmap', link_whole: core, dependencies: core_deps,
  version: meson.project_version(), install: true)

if not get_option('command')
  subdir_done()
endif

glib = dependency('glib-2.0', version: '>=2.68', include_type: 'system')

# The rest of the numerics, which only the command uses.
studies = static_library('studies',
  'analytic/jacobian.c',
  'base/axis.c',
  'base/pool.c',
  'model/frozen.c',
  'problem/radau.c',
  'problem/ode.c',
  'problem/pde.c',
  'reaction/reaction.c',
  'problem/reactor.c',
  'problem/pde_rates.c',
  'problem/transport_elements.c',
  'problem/transport_modes.c',
  'contour/contour.c',
  'contour/islands.c',
  'contour/lattice.c',
  'study/map/agreement.c',
  'study/design/verify.c',
  'study/map/layers.c',
  'study/point.c',
  'study/pde.c',
  'study/map/map.c',
  'study/order/order.c',
  'study/order/problem.c',
  'study/describe.c',
  'study/map/classify.c',
  'study/map/plane.c',
  'study/max_dt/max_dt.c',
  'study/max_dt/curves.c',
  'study/max_dt/pairing.c',
  'study/map/raster.c',
  'study/map/scaled.c',
  'study/map/explore.c',
  'study/transport.c',
  c_args: vectorising, override_options: fast, c_pch: 'pch/command.h', link_with: core, include_directories: includes, dependencies: [core_deps, glib])
studies_dep = declare_dependency(link_with: [studies, core], include_directories: includes,
  dependencies: [core_deps, glib])

pango = dependency('pangocairo', include_type: 'system')
png = dependency('libpng', include_type: 'system')
plot = static_library('plot',
  'plot/colour.c',
  'plot/figure.c',
  'plot/labels.c',
  'plot/layout.c',
  'plot/terminal.c',
  'plot/legend.c',
  'plot/marks.c',
  'plot/markup.c',
  'plot/page.c',
  'plot/panel.c',
  'plot/text.c',
  'plot/ticks.c',
  override_options: brief, c_pch: 'pch/command.h', include_directories: includes, dependencies: [core_deps, glib, pango, png])

# matio is loaded at run time, by the name that its library has here: see read/arrays/mat.c.
matio = dependency('matio', include_type: 'system')
matio_library = meson.can_run_host_binaries() ? cc.run('''#define _GNU_SOURCE
  #include <dlfcn.h>
  #include <matio.h>
  int main(void) {
      Dl_info info;
      return Mat_SizeOf(MAT_T_INT8) != 1 || !dladdr(dlsym(RTLD_NEXT, "Mat_Open"), &info) ||
             printf("%s", info.dli_fname) < 0;
  }''', dependencies: [matio, cc.find_library('dl', required: false)], name: 'the name of matio').stdout() : 'libmatio.so'
io_deps = [studies_dep, pango, png, dependency('jansson'), dependency('zlib'), dependency('libzip', include_type: 'system'),
  cc.find_library('dl', required: false), matio.partial_dependency(compile_args: true, includes: true)]
io = static_library('io',
  'read/columns.c',
  'write/csv.c',
  'read/decimals.c',
  'read/fields.c',
  'write/files.c',
  'write/gallery.c',
  'write/image.c',
  'write/json.c',
  'read/arrays/array.c',
  'read/arrays/file.c',
  'read/arrays/market.c',
  'read/arrays/mat.c',
  'read/arrays/npz.c',
  'read/arrays/octave.c',
  'read/arrays/petsc.c',
  'read/arrays/printout_array.c',
  'write/npy.c',
  'read/arrays/npy.c',
  'read/number.c',
  'write/output.c',
  'write/png.c',
  'read/points.c',
  'read/arrays/printout.c',
  'read/region.c',
  'read/schemes.c',
  'write/shortest.c',
  'read/spectrum.c',
  'read/spectrum_text.c',
  'read/tableau.c',
  'read/text.c',
  'read/title.c',
  'read/arrays/wrapping.c',
  c_args: '-DMATIO_LIBRARY="@0@"'.format(matio_library),
  override_options: brief, c_pch: 'pch/command.h', link_with: plot, dependencies: io_deps)
io_dep = declare_dependency(link_with: [io, plot], dependencies: io_deps)

# The command finds the shipped region files from its own place: in a build folder, or under a prefix.
regions_dir = get_option('datadir') / 'stabmap' / 'regions'
up_from_bin = []
foreach part : get_option('bindir').split('/')
  up_from_bin += '..'
endforeach
page_template = custom_target('page_template', output: 'page_template.c',
  input: ['figure/page/page.html', 'figure/page/page.css', 'figure/page/field.js', 'figure/page/draw.js', 'figure/page/page.js'],
  command: [find_program('python3'), files('figure/page/embed.py'), '@OUTPUT@', '@INPUT@'])
command = static_library('command',
  'cli/help.c',
  'options/table.c',
  'options/options.c',
  'cli/process.c',
  'cli/terminal.c',
  'options/cases.c',
  'options/case_command.c',
  'command/check.c',
  'command/design.c',
  'command/describe.c',
  'command/figure_set.c',
  'command/figures.c',
  'options/inputs.c',
  'command/map.c',
  'command/max_dt.c',
  'command/order.c',
  'command/pde.c',
  'command/plan.c',
  'command/point.c',
  'options/rates.c',
  'command/schemes.c',
  'options/methods.c',
  'command/table.c',
  'command/transport.c',
  'options/system.c',
  'options/values.c',
  'figure/layers.c',
  'figure/coefficients.c',
  'figure/design.c',
  'figure/card.c',
  'figure/pde.c',
  'figure/map.c',
  'figure/max_dt.c',
  'figure/order.c',
  'figure/page/page.c',
  page_template,
  'figure/style.c',
  'figure/transport.c',
  'report/design.c',
  'report/describe.c',
  'report/field.c',
  'report/figures.c',
  'report/pde.c',
  'report/listing.c',
  'report/map.c',
  'report/matrices.c',
  'report/max_dt.c',
  'report/order.c',
  'report/point.c',
  'report/readings.c',
  'report/schemes.c',
  'report/table.c',
  'report/transport.c',
  c_args: ['-DREGIONS_FROM_BUILD="@0@"'.format(meson.project_source_root() / 'regions'),
    '-DREGIONS_FROM_BIN="@0@"'.format('/'.join(up_from_bin) / regions_dir),
    '-DREGIONS_INSTALLED="@0@"'.format(get_option('prefix') / regions_dir)],
  override_options: brief, c_pch: 'pch/command.h',
  dependencies: io_dep)
command_dep = declare_dependency(link_with: command, dependencies: io_dep)
