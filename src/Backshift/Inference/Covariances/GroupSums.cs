namespace Backshift.Inference;

/// <summary>The sums of some columns over the rows that share a key, such as a cluster or a period.</summary>
/// <param name="Columns">Each column's sum in each group.</param>
/// <param name="Keys">The groups' keys, in rising order.</param>
internal sealed record GroupSums(double[][] Columns, int[] Keys)
{
    public static GroupSums Of(double[][] columns, int[] keys)
    {
        int[] distinct = [.. keys.Distinct().Order()];
        int[] groups = Array.ConvertAll(keys, key => Array.BinarySearch(distinct, key));
        var sums = new double[columns.Length][];
        for (int j = 0; j < sums.Length; j++)
        {
            double[] column = columns[j];
            var byGroup = new double[distinct.Length];
            for (int t = 0; t < groups.Length; t++)
            {
                byGroup[groups[t]] += column[t];
            }

            sums[j] = byGroup;
        }

        return new GroupSums(sums, distinct);
    }
}
