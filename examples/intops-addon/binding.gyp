{
  'targets': [
    {
      'target_name': 'mulmod',
      'sources': ['mulmod.c'],
      # Relative, since node-gyp cannot take a path with a space in it.
      'include_dirs': ["<!(node -p \"path.relative('.', require('hagane/intops').includeDir)\")"],
    },
  ],
}
