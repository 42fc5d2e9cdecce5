; Installs for one user, so it needs no administrator. packaging/windows/build defines VERSION, TREE, ICON and OUT.
Unicode true
Target amd64-unicode
Name Lightloom
OutFile "${OUT}"
Icon "${ICON}"
UninstallIcon "${ICON}"
InstallDir "$LOCALAPPDATA\Programs\Lightloom"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor zlib

!define CLASSES "Software\Classes"
!define KIND "Lightloom.Project"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Lightloom"
!define TELL_EXPLORER "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"

LicenseData "${TREE}/LICENSE"
Page license
Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

Section
    SetOutPath "$INSTDIR"
    File /r "${TREE}/*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    CreateShortcut "$SMPROGRAMS\Lightloom.lnk" "$INSTDIR\lightloom.exe"

    WriteRegStr HKCU "${CLASSES}\${KIND}" "" "Lightloom project"
    WriteRegStr HKCU "${CLASSES}\${KIND}\DefaultIcon" "" "$INSTDIR\lightloom.exe,0"
    WriteRegStr HKCU "${CLASSES}\${KIND}\shell\open\command" "" '"$INSTDIR\lightloom.exe" "%1"'
    WriteRegStr HKCU "${CLASSES}\.ron\OpenWithProgids" "${KIND}" ""
    ; Other programs have .ron files too. One that opens them already goes on doing so.
    ReadRegStr $0 HKCR ".ron" ""
    StrCmp $0 "" 0 +2
    WriteRegStr HKCU "${CLASSES}\.ron" "" "${KIND}"
    System::Call "${TELL_EXPLORER}"

    WriteRegStr HKCU "${ENTRY}" DisplayName Lightloom
    WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${ENTRY}" DisplayIcon "$INSTDIR\lightloom.exe"
    WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
SectionEnd

Section Uninstall
    ; The build lists what it installed, so that a project which was saved beside the examples stays.
    !include "${TREE}/../installed.nsh"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Lightloom.lnk"

    ReadRegStr $0 HKCU "${CLASSES}\.ron" ""
    StrCmp $0 "${KIND}" 0 +2
    DeleteRegValue HKCU "${CLASSES}\.ron" ""
    DeleteRegValue HKCU "${CLASSES}\.ron\OpenWithProgids" "${KIND}"
    DeleteRegKey HKCU "${CLASSES}\${KIND}"
    DeleteRegKey HKCU "${ENTRY}"
    System::Call "${TELL_EXPLORER}"
SectionEnd
