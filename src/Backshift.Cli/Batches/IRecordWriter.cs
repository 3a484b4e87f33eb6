using Backshift.Forecasting;

namespace Backshift.Cli;

/// <summary>Where the records of a batch go.</summary>
internal interface IRecordWriter
{
    /// <summary>Whether no result has yet shown which columns there are.</summary>
    bool LacksColumns { get; }

    /// <summary>Writes a record, and returns the status that it was written with.</summary>
    SeriesResult Write(SeriesResult result, Rendered? record);

    /// <summary>Takes the columns of a record, and does not write it.</summary>
    void TakeColumns(Rendered record);

    /// <summary>Ends a run that read all its series.</summary>
    void Finish();
}
