executable('fma_peak', 'fma_peak.c', c_args: cc.get_supported_arguments('-march=native', '-ffp-contract=fast'),
  include_directories: includes, dependencies: core_deps, build_by_default: false)
