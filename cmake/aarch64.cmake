# For the cores beside a Zynq or Versal fabric. scripts/sysroot fills the folder with Debian's libraries.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_SYSROOT ${FXFIX_SYSROOT})
set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES FXFIX_SYSROOT)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -L ${FXFIX_SYSROOT})

foreach(kind LIBRARY INCLUDE PACKAGE)
  set(CMAKE_FIND_ROOT_PATH_MODE_${kind} ONLY)
endforeach()
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(ENV{PKG_CONFIG_SYSROOT_DIR} ${FXFIX_SYSROOT})
set(ENV{PKG_CONFIG_LIBDIR} ${FXFIX_SYSROOT}/usr/lib/aarch64-linux-gnu/pkgconfig)
