# Untried: see packaging/README.md. Builds target\packages\lightloom-windows.zip.
$ErrorActionPreference = "Stop"
Set-Location "$PSScriptRoot\..\.."

# With the C runtime linked in, the program needs nothing installed.
$env:RUSTFLAGS = "-C target-feature=+crt-static"
cargo build --release --locked
if ($LASTEXITCODE -ne 0) { exit $LASTEXITCODE }

New-Item -ItemType Directory -Force target\packages | Out-Null
Compress-Archive -Force -DestinationPath target\packages\lightloom-windows.zip `
    -Path target\release\lightloom.exe, README.md, LICENSE, assets\fonts\*-LICENSE.txt, docs, projects
