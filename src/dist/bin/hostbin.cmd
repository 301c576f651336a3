@echo off
rem Runs an installed hostbin, with the protocols in the folder plugins beside this one.
setlocal
set "HOSTBIN_JAVA=java"
if defined JAVA_HOME set "HOSTBIN_JAVA=%JAVA_HOME%\bin\java"

"%HOSTBIN_JAVA%" --enable-native-access=ALL-UNNAMED %JAVA_OPTS% -cp "%~dp0..\lib\hostbin.jar;%~dp0..\plugins\*" org.hostbin.cli.Main %*
if %ERRORLEVEL% equ 9009 (
  echo hostbin: Java 17 or later is needed. Install it, or set JAVA_HOME. 1>&2
  exit /b 2
)
exit /b %ERRORLEVEL%
