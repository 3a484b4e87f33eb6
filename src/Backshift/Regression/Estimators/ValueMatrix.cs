namespace Backshift.Regression;

/// <summary>Holds a matrix so that it compares by its entries, and so does a record that has it.</summary>
internal readonly record struct ValueMatrix(double[,]? Entries)
{
    public bool Equals(ValueMatrix other)
    {
        if (Entries is null || other.Entries is null || ReferenceEquals(Entries, other.Entries))
        {
            return ReferenceEquals(Entries, other.Entries);
        }

        return Entries.GetLength(0) == other.Entries.GetLength(0)
            && Entries.Cast<double>().SequenceEqual(other.Entries.Cast<double>());
    }

    public override int GetHashCode() => Entries?.Length ?? 0;
}
