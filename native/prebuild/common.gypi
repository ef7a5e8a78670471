# Stands in for Node's own common.gypi, so that a prebuild does not depend on the Node that built it.
# Flags and Node's headers come from the compiler wrapper alone: see scripts/prebuilds/targets.js.
{
  'variables': {
    'node_engine%': 'v8',
    'standalone_static_library%': 1,
  },
  'target_defaults': {
    'default_configuration': 'Release',
    'configurations': {'Release': {}},
    'cflags/': [['exclude', '']],
    'defines/': [['exclude', '']],
    'include_dirs/': [['exclude', '^/']],
  },
}
