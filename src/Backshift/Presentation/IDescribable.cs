namespace Backshift.Inference;

/// <summary>A result that can describe itself for printing.</summary>
public interface IDescribable
{
    /// <summary>The result as tables, notes and charts, in no particular format.</summary>
    Description Describe();
}
