using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>The rows of a file of any format, titles and notes among them.</summary>
internal abstract class RowSource : IDisposable
{
    /// <summary>
    /// The names of the columns, where the format holds them apart from the rows. All its rows are then data.
    /// </summary>
    public virtual string[]? Header => null;

    /// <summary>Whether some rows may be notes, as none is in a format that holds its names apart.</summary>
    public virtual bool MayHaveNotes => Header is null;

    /// <summary>What messages call a row.</summary>
    public virtual string RowNoun => "Row";

    /// <inheritdoc cref="ReadRules.RowLabel"/>
    public virtual Func<long, string>? RowLabel => null;

    /// <inheritdoc cref="ReadRules.AssumesPoint"/>
    public virtual bool AssumesPoint => false;

    /// <summary>Whether an empty cell leaves no trace, so that the cells of a short row cannot be told apart.</summary>
    public virtual bool NeedsFullRows => false;

    /// <summary>Whether the rows can be read a second time.</summary>
    public virtual bool CanRestart => true;

    /// <summary>The zone of the times, where the format names one.</summary>
    public virtual ZoneOffsets? TimeZone => null;

    /// <summary>Where the file has a list of times that is not among these rows; null if it has none.</summary>
    public virtual string? TimesApart => null;

    /// <summary>The share of the rows that has been read, where it is known.</summary>
    public abstract double? Progress { get; }

    /// <summary>
    /// What was chosen or passed over in giving the rows so far, as a clause in lower case; null if nothing was.
    /// </summary>
    public virtual Message? Choice => null;

    /// <summary>What follows <see cref="RowNoun"/> in a message about the row of a number.</summary>
    public string Label(long number) => RowLabel?.Invoke(number) ?? Wording.Integer(number);

    /// <summary>The next row, which holds until the next call; null at the end.</summary>
    public abstract Row? Next();

    /// <summary>
    /// Some of the next rows, if they are text with just <paramref name="width"/> cells each and the source can give
    /// them together; otherwise none. They are still the next rows until they are skipped.
    /// </summary>
    public virtual PlainRows PeekPlain(int width) => default;

    /// <summary>Moves past one or more of the rows that <see cref="PeekPlain"/> has just given.</summary>
    public virtual void SkipPlain(int count) { }

    /// <summary>
    /// May pass over rows whose first cell is that of the last row. False if it has no quick way to look for them.
    /// </summary>
    public virtual bool TrySkipSameFirstCell() => false;

    /// <summary>Goes back to the first row.</summary>
    public abstract void Restart();

    /// <summary>Says which columns are needed from now on; the cells of others may be left empty.</summary>
    public virtual void Select(bool[] needed) { }

    public abstract void Dispose();

    /// <summary>
    /// Runs a call into another library's parser, which meets a damaged file with an exception of any type.
    /// </summary>
    public static T Guarded<T>(string format, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (IsParsersOwn(error))
        {
            throw Unreadable(format, error);
        }
    }

    /// <inheritdoc cref="Guarded{T}"/>
    public static void Guarded(string format, Action call)
    {
        try
        {
            call();
        }
        catch (Exception error) when (IsParsersOwn(error))
        {
            throw Unreadable(format, error);
        }
    }

    private static bool IsParsersOwn(Exception error) =>
        error is not (BackshiftException or OperationCanceledException);

    private static InputException Unreadable(string format, Exception error) =>
        new($"The file cannot be read as {format}: {Cause(error)}", error);

    /// <summary>Why a parser failed. Of a message in .NET's terms, only the name of a feature is kept.</summary>
    internal static string Cause(Exception error)
    {
        static bool NamesFeature(string word) => word.Contains('_') && !word.Any(char.IsLower);

        string? feature = Array.Find(error.Message.Split(' '), NamesFeature);
        string otherwise = feature is null
            ? "it is damaged, or uses a feature that is not supported."
            : $"its use of {Wording.Quote(feature)} is not supported. Save it without that, or as CSV.";
        return Causes.Of(error, otherwise);
    }
}
