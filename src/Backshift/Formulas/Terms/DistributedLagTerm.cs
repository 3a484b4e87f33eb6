namespace Backshift.Formulas;

/// <summary>A term whose columns are made of its first argument's lags, from 0 to its second argument.</summary>
internal abstract class DistributedLagTerm(string name) : MultiColumnTerm(name)
{
    public sealed override int Reach(Call call)
    {
        int longestLag = call.Arguments.Length == 1 ? 1 : (int)call.Number(1);
        return Math.Max(0, longestLag) + call.Arguments[0].Reach;
    }
}
