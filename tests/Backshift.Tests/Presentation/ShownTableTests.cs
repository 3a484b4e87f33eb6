using Backshift.Presentation;

namespace Backshift.Tests.Presentation;

public sealed class ShownTableTests
{
    private static readonly TableSection Long = new("rows", "Rows", RowCount: 300, [new("row", "row", i => i)]);

    [Fact]
    public void A_long_table_is_shown_by_its_ends()
    {
        var shown = new ShownTable(Long);

        Assert.Equal(25, shown.RowCount);
        Assert.Equal("276 rows are not shown; JSON and CSV have all, in the table rows.", shown.Note);
    }

    [Fact]
    public void A_table_that_asks_to_be_shown_whole_is_so_after_joining_too()
    {
        TableSection whole = Long with { IsShownWhole = true };

        var shown = new ShownTable((TableSection)whole.Join(whole));

        Assert.Equal(600, shown.RowCount);
        Assert.Null(shown.Note);
    }

    [Fact]
    public void Numbers_share_their_decimals_unless_the_rows_are_named_quantities()
    {
        double[] values = [123.456789, 1.23456789];
        var numbers = new TableColumn("value", "value", i => values[i]);
        var names = TableColumn.Names("name", _ => "x");

        var plain = new ShownTable(new TableSection("", "", values.Length, [numbers]));
        var named = new ShownTable(new TableSection("", "", values.Length, [numbers, names]));

        Assert.Equal(["123.457", "1.235"], plain.Columns[0].Cells);
        Assert.Equal(["123.457", "1.23457"], named.Columns[0].Cells);
    }
}
