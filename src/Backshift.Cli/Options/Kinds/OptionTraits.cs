namespace Backshift.Cli;

/// <summary>What shared code needs to know of an option or argument, so that it need not know any by name.</summary>
[Flags]
internal enum OptionTraits
{
    None = 0,

    /// <summary>Its value may name a file that is read, which no output may overwrite.</summary>
    ReadsFile = 1 << 0,

    /// <summary>Its value names a file that is written.</summary>
    WritesFile = 1 << 1,

    /// <summary>Its file is a saved model, which may be brought up to date in place.</summary>
    SavedModel = 1 << 2,

    /// <summary>Its file stands for a standard stream: input where it is "-", and output where it is absent.</summary>
    StandardStream = 1 << 3,

    /// <summary>
    /// It adds a table to a result and changes nothing else. That would be lost in CSV's one table, and means nothing
    /// to a backtest.
    /// </summary>
    AddsTable = 1 << 4,

    /// <summary>It belongs to a family's command but not to its model, which is all that a backtest takes.</summary>
    OutsideModel = 1 << 5,

    /// <summary>It is for one series, and a batch refuses it.</summary>
    OneSeries = 1 << 6,
}

/// <summary>An option or argument that declares its traits.</summary>
internal interface IHasTraits
{
    OptionTraits Traits { get; }
}
