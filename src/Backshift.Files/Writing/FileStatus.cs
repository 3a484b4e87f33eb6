using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Backshift.Files;

/// <summary>What identifies a file under all its names. .NET does not give it, so the system is asked.</summary>
/// <param name="Device">The volume that holds the file.</param>
/// <param name="Number">The file's number on that volume: on Unix, its inode.</param>
/// <param name="IsRegular">False for a folder, a device or a pipe.</param>
internal sealed record FileStatus(ulong Device, ulong Number, bool IsRegular)
{
    /// <summary>The bits of a Unix mode that give the type of file, and their value for a regular one.</summary>
    private const int TypeMask = 0xF000;
    private const int RegularType = 0x8000;

    /// <summary>The status of what a path leads to; null where there is nothing, or the system cannot tell.</summary>
    public static FileStatus? Of(string path)
    {
        try
        {
            if (OperatingSystem.IsWindows())
            {
                return Windows.Status(path);
            }

            if (OperatingSystem.IsMacOS())
            {
                return MacOS.Status(FilePaths.ResolveAsOpened(path));
            }

            return OperatingSystem.IsLinux() ? Linux.Status(Path.GetFullPath(path)) : null;
        }
        catch (Exception error) when (error is TypeLoadException || FileErrors.IsFailure(error))
        {
            // An old C library lacks the call, or the file cannot be opened. Paths are then compared by name.
            return null;
        }
    }

    private static bool IsRegularMode(ushort mode) => (mode & TypeMask) == RegularType;

    private static byte[] NullTerminated(string path) => Encoding.UTF8.GetBytes(path + '\0');

    /// <summary>Uses statx(2), whose record, unlike that of stat(2), is the same on every processor.</summary>
    private static class Linux
    {
        private const int CurrentFolder = -100;
        private const uint TypeAndInode = 0x101;

        public static FileStatus? Status(string path)
        {
            if (Statx(CurrentFolder, NullTerminated(path), flags: 0, TypeAndInode, out Record record) != 0)
            {
                return null;
            }

            return new FileStatus(record.Device, record.Inode, IsRegularMode(record.Mode));
        }

        [DllImport("libc", EntryPoint = "statx")]
        private static extern int Statx(int folder, byte[] path, int flags, uint wanted, out Record record);

        [StructLayout(LayoutKind.Explicit, Size = 256)]
        private struct Record
        {
            [FieldOffset(28)]
            public ushort Mode;

            [FieldOffset(32)]
            public ulong Inode;

            [FieldOffset(136)]
            public ulong Device;
        }
    }

    /// <summary>Uses stat64(2), which has one name and one record on both of Apple's processors.</summary>
    private static class MacOS
    {
        public static FileStatus? Status(string resolved)
        {
            Record record;
            int? descriptor = FilePaths.Descriptor(resolved);
            int result = descriptor is null
                ? Stat(NullTerminated(resolved), out record)
                : Stat(descriptor.Value, out record);
            if (result != 0)
            {
                return null;
            }

            return new FileStatus(record.Device, record.Inode, IsRegularMode(record.Mode));
        }

        [DllImport("libc", EntryPoint = "stat64")]
        private static extern int Stat(byte[] path, out Record record);

        [DllImport("libc", EntryPoint = "fstat64")]
        private static extern int Stat(int descriptor, out Record record);

        [StructLayout(LayoutKind.Explicit, Size = 144)]
        private struct Record
        {
            [FieldOffset(0)]
            public uint Device;

            [FieldOffset(4)]
            public ushort Mode;

            [FieldOffset(8)]
            public ulong Inode;
        }
    }

    private static class Windows
    {
        private const int StandardInput = -10;
        private const int StandardOutput = -11;
        private const int DiskType = 1;

        private static readonly FileStatus NoFile = new(Device: 0, Number: 0, IsRegular: false);

        public static FileStatus? Status(string path)
        {
            // Opening a named pipe would use up its one connection.
            if (FilePaths.IsDevice(Path.GetFullPath(path)))
            {
                return NoFile;
            }

            using SafeFileHandle handle = Open(path);
            if (GetFileType(handle) != DiskType)
            {
                return NoFile;
            }

            if (!GetFileInformationByHandle(handle, out Record record))
            {
                return null;
            }

            // Some network drives give every file the number 0.
            ulong number = ((ulong)record.IndexHigh << 32) | record.IndexLow;
            return number == 0 ? null : new FileStatus(record.Volume, number, IsRegular: true);
        }

        private static SafeFileHandle Open(string path) =>
            path switch
            {
                "/dev/stdin" => new SafeFileHandle(GetStdHandle(StandardInput), ownsHandle: false),
                "/dev/stdout" => new SafeFileHandle(GetStdHandle(StandardOutput), ownsHandle: false),
                _ => File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete),
            };

        [DllImport("kernel32")]
        private static extern nint GetStdHandle(int stream);

        [DllImport("kernel32")]
        private static extern int GetFileType(SafeFileHandle file);

        [DllImport("kernel32")]
        private static extern bool GetFileInformationByHandle(SafeFileHandle file, out Record record);

        [StructLayout(LayoutKind.Explicit, Size = 52)]
        private struct Record
        {
            [FieldOffset(28)]
            public uint Volume;

            [FieldOffset(44)]
            public uint IndexHigh;

            [FieldOffset(48)]
            public uint IndexLow;
        }
    }
}
