@echo off
rem Runs an installed hostbin, with the protocols in the folder plugins beside this one.
setlocal
if defined JAVA_HOME goto javaHome
for %%J in (java.exe) do set "HOSTBIN_JAVA=%%~$PATH:J"
goto check

:javaHome
rem People often put quotes into the variable.
set "HOSTBIN_JAVA=%JAVA_HOME:"=%\bin\java.exe"

:check
if not defined HOSTBIN_JAVA goto noJava
if exist "%HOSTBIN_JAVA%" goto run

:noJava
echo hostbin: Java 17 or later is needed. Install it, or set JAVA_HOME. 1>&2
exit /b 2

:run
rem An old Java must pass over the option that it does not know, to get as far as saying so.
"%HOSTBIN_JAVA%" -XX:+IgnoreUnrecognizedVMOptions --enable-native-access=ALL-UNNAMED %JAVA_OPTS% -cp "%~dp0..\lib\hostbin.jar;%~dp0..\plugins\*" org.hostbin.cli.Launcher %*
exit /b %ERRORLEVEL%
