using Backshift.Data;
using Backshift.Tests.Support;

namespace Backshift.Tests.Data;

public sealed class PanelAssemblyTests
{
    [Fact]
    public void A_panel_of_arrays_is_sorted_by_unit_and_time_with_its_gaps_kept()
    {
        Table panel = Table.FromPanel(["b", "a", "a", "b"], [2001, 2002, 2000, 2000], ("y", [4, 2, 1, 3]));

        Assert.Equal([1, double.NaN, 2, 3, 4], panel.Numbers("y"));
        Assert.Equal("2001 of 'b'", panel.Where(4));
    }

    [Fact]
    public void A_repeated_time_and_unequal_lengths_are_refused()
    {
        Expect.Refused(() => Table.FromPanel(["a", "a"], [1, 1], ("y", [1, 2])), "repeated in the unit 'a'");
        Expect.Refused(() => Table.FromPanel(["a"], [1, 2], ("y", [1])), "1 unit for 2 times");
    }
}
