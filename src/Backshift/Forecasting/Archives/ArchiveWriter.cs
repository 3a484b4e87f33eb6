using System.Security.Cryptography;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// Makes the lines of an archive: the format, an entry for each series and sum, the settings, and a checksum of all
/// those. An archive without that last line is refused. The caller writes the bytes, so that it may await that.
/// </summary>
internal sealed class ArchiveWriter : IDisposable
{
    public const string FormatKey = "format";
    public const string ChecksumKey = "checksum";

    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly MemoryStream pending = new();
    private readonly HashSet<string> ids = [];

    public ArchiveWriter() =>
        AddLine(new DocumentNode { { FormatKey, "backshift-models" }, { "version", SavedFormat.CurrentVersion } });

    /// <exception cref="InputException">The id has come before.</exception>
    public void Add(ArchiveEntry entry)
    {
        if (!entry.IsSum && !ids.Add(entry.Id))
        {
            throw new InputException($"The id {Wording.Quote(entry.Id)} is repeated, and only one model can have it.");
        }

        AddLine(entry.Save());
    }

    public void End(ArchiveSettings settings)
    {
        AddLine(settings.Save());
        AddLine(new DocumentNode { { ChecksumKey, ModelChecksum.Of(hash) } });
    }

    /// <summary>The lines that have not been taken yet. They are good until the next is added.</summary>
    public ReadOnlyMemory<byte> Take()
    {
        int length = (int)pending.Position;
        pending.Position = 0;
        return pending.GetBuffer().AsMemory(0, length);
    }

    public void Dispose()
    {
        hash.Dispose();
        pending.Dispose();
    }

    private void AddLine(DocumentNode line)
    {
        int start = (int)pending.Position;
        line.WriteTo(pending);
        hash.AppendData(pending.GetBuffer().AsSpan(start..(int)pending.Position));
        pending.WriteByte((byte)'\n');
    }
}
