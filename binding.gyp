{
  'targets': [
    {
      'target_name': 'hagane',
      'sources': ['<!@(node scripts/build/print.js sources)'],
      'defines': ['NAPI_VERSION=8', '<!@(node scripts/build/print.js flags)'],
      'include_dirs': ['native/core'],
      'cflags': ['-std=c11', '-O3', '-fvisibility=hidden', '-fomit-frame-pointer'],
      # The kernels need every register.
      'cflags!': ['-fno-omit-frame-pointer'],
      'xcode_settings': {
        'GCC_C_LANGUAGE_STANDARD': 'c11',
        'GCC_OPTIMIZATION_LEVEL': '3',
        'GCC_SYMBOLS_PRIVATE_EXTERN': 'YES',
      },
      'msvs_settings': {
        'VCCLCompilerTool': {
          'AdditionalOptions': ['/std:c11'],
          # Node adds a C++ standard, and MSVC refuses the two together.
          'AdditionalOptions/': [['exclude', 'std:c[+][+]']],
        },
      },
    },
  ],
}
