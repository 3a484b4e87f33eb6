namespace Backshift.Data;

/// <summary>The range in which a bare number is taken for a year, where no name says that it is one.</summary>
internal static class UsualYears
{
    public const int Earliest = 1600;
    public const int Latest = 2100;
}
