# bash looks a completion up by the command's own name, so it is built in a folder apart from the command.
custom_target('completion', output: 'stabmap', command: [stabmap, 'help', 'bash'], capture: true,
  install: true, install_dir: get_option('datadir') / 'bash-completion' / 'completions')
