namespace Backshift.StateSpace;

/// <summary>Filters one series under several systems of one size at once, after their diffuse periods.</summary>
internal interface ILaneFilter
{
    /// <summary>Takes the next values, and writes each system's innovations and their variances.</summary>
    void Run(ReadOnlySpan<double> values, ReadOnlySpan<InnovationBlock> blocks);
}
