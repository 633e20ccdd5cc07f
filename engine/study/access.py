"""Giving a new file the same readers and writers as the file whose place it will take."""

import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

if sys.platform == "win32":
    import ctypes
    from ctypes import wintypes

    _DACL_SECURITY_INFORMATION = 4

    def copy_access(old: Path, new: Path) -> bool:
        """Copy the access control list. Returns whether the same people may then use both files."""
        wanted = _access_list(old)
        if wanted is None or wanted == _access_list(new):
            return True
        return bool(ctypes.windll.advapi32.SetFileSecurityW(str(new), _DACL_SECURITY_INFORMATION, wanted))

    def _access_list(path: Path) -> bytes | None:
        """A security descriptor that holds only the list, or None on a disk that keeps no lists."""
        read, size = ctypes.windll.advapi32.GetFileSecurityW, wintypes.DWORD()
        read(str(path), _DACL_SECURITY_INFORMATION, None, 0, ctypes.byref(size))
        descriptor = ctypes.create_string_buffer(size.value)
        was_read = read(str(path), _DACL_SECURITY_INFORMATION, descriptor, size, ctypes.byref(size))
        return descriptor.raw if was_read else None

else:
    import pwd

    def copy_access(old: Path, new: Path) -> bool:
        """Copy the group, owner, access control list and mode. Returns whether the same people may then use both.

        Only an administrator can give a file away, and only a group's members can give a file to that group.
        """
        wanted = old.stat()
        with suppress(OSError):
            os.chown(new, -1, wanted.st_gid)
            os.chown(new, wanted.st_uid, -1)
        given = new.stat()
        keeps_owner = given.st_uid == wanted.st_uid or _group_lets_owner_in(old)
        if given.st_gid != wanted.st_gid or not keeps_owner:
            return False
        _copy_attributes(old, new)
        if _access_lists(new) != _access_lists(old):
            return False
        with suppress(OSError):  # Some disks keep no modes.
            new.chmod(stat.S_IMODE(wanted.st_mode))
        return True

    def _group_lets_owner_in(path: Path) -> bool:
        """Whether the owner could still read and write the file, if it were someone else's."""
        status, read_and_write = path.stat(), stat.S_IRGRP | stat.S_IWGRP
        if status.st_mode & read_and_write != read_and_write or _access_lists(path):
            return False
        try:
            owner = pwd.getpwuid(status.st_uid)
        except KeyError:
            return False
        return status.st_gid in os.getgrouplist(owner.pw_name, owner.pw_gid)

    def _access_lists(path: Path) -> dict[str, bytes]:
        return {name: value for name, value in _attributes(path).items() if name.startswith("system.")}

    def _attributes(path: Path) -> dict[str, bytes]:
        """The extended attributes, among which Linux keeps access control lists."""
        if sys.platform == "linux":
            with suppress(OSError):
                return {name: os.getxattr(path, name) for name in os.listxattr(path)}
        return {}

    def _copy_attributes(old: Path, new: Path) -> None:
        if sys.platform == "linux":
            for inherited in _access_lists(new):  # From the folder, which may let more people in.
                with suppress(OSError):
                    os.removexattr(new, inherited)
            for name, value in _attributes(old).items():
                with suppress(OSError):
                    os.setxattr(new, name, value)
