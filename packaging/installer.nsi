; The installer, for one user and with no administrator. installer.py gives the names in ${CAPITALS} that are not
; defined here. Settings and unsaved work lie outside the program's folder, and nothing here touches them.

!if /FileExists "${NSISDIR}\Stubs\lzma_solid-amd64-unicode"
  Target amd64-unicode  ; Debian's NSIS has this, and a Wine without 32-bit programs needs it.
!else
  Target x86-unicode
!endif
SetCompressor /SOLID lzma
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include "${SCRATCH}\files.nsh"

!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\${PROGRAM}"
!define CLASSES "Software\Classes"
!define STUDY_TYPE "CARFWorkbench.Study"
!define SHORTCUT "$SMPROGRAMS\${PROGRAM}.lnk"
!define UNINSTALLER "uninstall.exe"

; Exit codes, as docs/executable.md lists them. NSIS itself gives 1 if cancelled and 2 if a file cannot be written.
!define IS_RUNNING 3
!define FOLDER_IS_TAKEN 4
!define WINDOWS_IS_TOO_OLD 5

Name "${PROGRAM}"
OutFile "${INSTALLER}"
InstallDir "$LOCALAPPDATA\Programs\${PROGRAM}"
InstallDirRegKey HKCU "${LISTING}" InstallLocation
BrandingText "${PROGRAM} ${VERSION}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${PROGRAM}"
VIAddVersionKey ProductVersion "${VERSION}"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey FileDescription "${PROGRAM} Setup"
VIAddVersionKey LegalCopyright ""
!ifdef SIGNER
  !uninstfinalize '"${PYTHON}" "${SIGNER}" "%1"' = 0
!endif

!define MUI_ICON "${SCRATCH}\icon.ico"
!define MUI_UNICON "${SCRATCH}\icon.ico"
!define MUI_DIRECTORYPAGE_TEXT_TOP "${PROGRAM} will be installed for you alone, with no need of an administrator \
  or a network. It will be in the Start menu, and will open .carf files.$\n$\nAn earlier version is replaced. Your \
  studies, settings and unsaved work stay as they are."
!define MUI_FINISHPAGE_RUN "$INSTDIR\carfgui.exe"
!define MUI_FINISHPAGE_RUN_TEXT "Start ${PROGRAM}"
!define MUI_FINISHPAGE_TEXT "${PROGRAM} is in the Start menu.$\n$\nIt opens on an example. Its Help menu has a \
  ten-minute tour."
!define MUI_UNCONFIRMPAGE_TEXT_TOP "The program will be removed. Your studies, settings and unsaved work will stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Refuse CODE REASON
  MessageBox MB_OK|MB_ICONSTOP "${REASON}" /SD IDOK
  SetErrorLevel ${CODE}
  Quit
!macroend

; Windows lets nobody write to a running program. It is never closed from here, since it may hold unsaved work.
!macro WaitUntilClosed FILE
  ${DoWhile} ${FileExists} "${FILE}"
    ClearErrors
    FileOpen $0 "${FILE}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${ExitDo}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "${PROGRAM} is running, or its folder may not be \
      changed. Save your work and close the program, then press Retry." /SD IDCANCEL IDRETRY`
      SetErrorLevel ${IS_RUNNING}
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro WaitUntilBothClosed IN_FOLDER
  !insertmacro WaitUntilClosed "${IN_FOLDER}\carfgui.exe"
  !insertmacro WaitUntilClosed "${IN_FOLDER}\carf.exe"
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
    !insertmacro Refuse ${WINDOWS_IS_TOO_OLD} "${PROGRAM} needs Windows 10 or later."
  ${EndIf}
FunctionEnd

; Before an earlier version is removed, so that a bad choice of folder costs nothing.
Function CheckFolder
  IfFileExists "$INSTDIR\carfgui.exe" is_free
  IfFileExists "$INSTDIR\${UNINSTALLER}" is_taken
  !insertmacro JumpIfAnyFileExists is_taken
  Goto is_free
  is_taken:
    !insertmacro Refuse ${FOLDER_IS_TAKEN} "$INSTDIR has other files that would be overwritten. Choose an empty folder."
  is_free:
  ClearErrors
  CreateDirectory "$INSTDIR"
  GetTempFileName $0 "$INSTDIR"
  ${If} ${Errors}
    !insertmacro Refuse ${FOLDER_IS_TAKEN} "You may not write to $INSTDIR. Choose a folder of your own."
  ${EndIf}
  Delete $0
  !insertmacro WaitUntilBothClosed $INSTDIR
FunctionEnd

; By its own uninstaller, which knows its files. A library left over from it could break the new version.
Function RemoveEarlierVersion
  ReadRegStr $1 HKCU "${LISTING}" InstallLocation
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\${UNINSTALLER}"
    !insertmacro WaitUntilBothClosed $1
    DetailPrint "Removing the earlier version"
    ExecWait '"$1\${UNINSTALLER}" /S _?=$1'
    Delete "$1\${UNINSTALLER}"
    RMDir $1
  ${EndIf}
FunctionEnd

Function OpenStudiesOnDoubleClick
  ReadRegStr $0 HKCU "${CLASSES}\.carf" ""
  ${If} $0 != ${STUDY_TYPE}
    WriteRegStr HKCU "${LISTING}" EarlierStudyType $0
  ${EndIf}
  WriteRegStr HKCU "${CLASSES}\.carf" "" ${STUDY_TYPE}
  WriteRegStr HKCU "${CLASSES}\${STUDY_TYPE}" "" "${PROGRAM} study"
  WriteRegStr HKCU "${CLASSES}\${STUDY_TYPE}\DefaultIcon" "" "$INSTDIR\carfgui.exe,0"
  WriteRegStr HKCU "${CLASSES}\${STUDY_TYPE}\shell\open\command" "" '"$INSTDIR\carfgui.exe" "%1"'
  ${RefreshShellIcons}
FunctionEnd

Function ListAmongInstalledApps
  WriteRegStr HKCU "${LISTING}" DisplayName "${PROGRAM}"
  WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTING}" DisplayIcon "$INSTDIR\carfgui.exe"
  WriteRegStr HKCU "${LISTING}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\${UNINSTALLER}"'
  WriteRegStr HKCU "${LISTING}" QuietUninstallString '"$INSTDIR\${UNINSTALLER}" /S'
  WriteRegDWORD HKCU "${LISTING}" EstimatedSize ${KIBIBYTES}
  WriteRegDWORD HKCU "${LISTING}" NoModify 1
  WriteRegDWORD HKCU "${LISTING}" NoRepair 1
FunctionEnd

Section
  Call CheckFolder
  Call RemoveEarlierVersion
  SetOutPath "$INSTDIR"
  !insertmacro InstallFiles
  WriteUninstaller "$INSTDIR\${UNINSTALLER}"
  Call ListAmongInstalledApps
  Call OpenStudiesOnDoubleClick
  SetOutPath "$PROFILE"  ; Where the program starts. Were it its own folder, that could not be removed.
  CreateShortcut "${SHORTCUT}" "$INSTDIR\carfgui.exe"
SectionEnd

; Another program keeps .carf if it has taken it since, and gets it back if it had it before.
Function un.GiveBackStudies
  ReadRegStr $0 HKCU "${CLASSES}\.carf" ""
  ReadRegStr $1 HKCU "${LISTING}" EarlierStudyType
  ${If} $0 == ${STUDY_TYPE}
    ${If} $1 == ""
      DeleteRegValue HKCU "${CLASSES}\.carf" ""
      DeleteRegKey /ifempty HKCU "${CLASSES}\.carf"
    ${Else}
      WriteRegStr HKCU "${CLASSES}\.carf" "" $1
    ${EndIf}
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${STUDY_TYPE}"
  ${RefreshShellIcons}
FunctionEnd

Section Uninstall
  !insertmacro WaitUntilBothClosed $INSTDIR
  !insertmacro RemoveFiles
  Delete "$INSTDIR\${UNINSTALLER}"
  RMDir "$INSTDIR"
  ReadRegStr $0 HKCU "${LISTING}" InstallLocation
  ${If} $0 == $INSTDIR  ; Otherwise this is a copy of the folder, and the entries are the original's.
    Delete "${SHORTCUT}"
    Call un.GiveBackStudies
    DeleteRegKey HKCU "${LISTING}"
  ${EndIf}
SectionEnd
