namespace Backshift.Diagnostics;

/// <summary>What changes at a break in a straight line.</summary>
public enum TrendBreak
{
    /// <summary>The line jumps, and keeps its slope.</summary>
    Level,

    /// <summary>The line bends, with no jump.</summary>
    Slope,

    /// <summary>The line jumps and bends.</summary>
    Both,
}
