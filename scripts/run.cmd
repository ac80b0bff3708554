@echo off
rem Windows: sets up what is missing, then starts losmimo-gui with the arguments given.
setlocal
for %%F in ("%~dp0..") do set "root=%%~fF"
set "venv=%root%\.venv"

fc /b "%root%\pyproject.toml" "%venv%\installed.toml" >nul 2>&1 && goto start
if exist "%venv%\Scripts\pip.exe" goto install

set "is_new_enough=import sys; sys.exit(sys.version_info < (3, 11))"
set "python=py -3"
%python% -c "%is_new_enough%" >nul 2>&1 && goto create
set "python=python"
%python% -c "%is_new_enough%" >nul 2>&1 && goto create
echo Python 3.11 or newer is needed: see https://www.python.org/downloads/ 1>&2
goto failed

:create
%python% -m venv --clear "%venv%" || goto failed

:install
echo Installing Python packages into .venv. This takes about a minute, once. 1>&2
"%venv%\Scripts\python.exe" -m pip install --quiet --disable-pip-version-check --editable "%root%" || goto failed
copy /y "%root%\pyproject.toml" "%venv%\installed.toml" >nul

:start
rem With no arguments this console can close. With some, it waits for the messages and the exit code.
if "%~1"=="" (
    start "" "%venv%\Scripts\losmimo-gui.exe"
    exit /b 0
)
"%venv%\Scripts\python.exe" "%root%\main.py" %*
exit /b %errorlevel%

:failed
rem After a double click the console would close before the message could be read.
if "%~1"=="" pause
exit /b 1
