using Backshift.Data;
using Backshift.Files;
using Backshift.Tests.Support;
using Parquet.Serialization;

namespace Backshift.Tests.Files;

public sealed class FolderTests : IDisposable
{
    private readonly DataFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Files_are_joined_by_the_names_of_their_columns_and_keys_are_columns()
    {
        folder.Add("year=2020/shop=a%2Fb%20%C3%A9/0.csv", "quarter,y,x\n3,1,10\n4,2,20\n");
        folder.Add("year=2020/shop=c/0.csv", "quarter,y,x\n4,9,90\n");
        folder.Add("year=2021/shop=a%2Fb%20%C3%A9/000000_0", "X,quarter,y\r\n30,1,3\r\n\r\nSource: the shop\r\n");

        using DataFile file = TableFile.Open(folder.Path, new() { IdColumn = "shop", TimeColumn = "year,quarter" });
        NamedTable[] all = [.. file.ReadEach()];

        Assert.Equal(["quarter", "y", "x", "year", "shop"], file.ColumnNames);
        Assert.Equal(["a/b é", "c"], all.Select(series => series.Id));
        Assert.Equal("quarterly, 2020-Q3 to 2021-Q1", all[0].Load().Time.ToString());
        Assert.Equal([1, 2, 3], all[0].Load()["y"]);
        Assert.Equal([10, 20, 30], all[0].Load()["x"]);
        Assert.Contains("passed over line 4 of 'year=2021/", file.Choices!.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("shop", "y")]
    [InlineData("sku", "y")]
    [InlineData("sku", "y,size")]
    public void Long_files_keep_their_values_keys_and_line_numbers(string id, string columns)
    {
        const int Length = 1500;
        for (int shop = 1; shop <= 3; shop++)
        {
            var lines = Enumerable.Range(1, Length).Select(t => $"s{shop},{t},{shop * t},").ToList();
            lines[1100] += "\"two\nlines\"";
            lines[1300] = shop == 3 ? lines[1299] : lines[1300];
            string header = shop == 2 ? "sku,t,y,NOTE\n" : "sku,t,y,note\n";
            folder.Add($"shop={shop}/size={shop}0/0.csv", header + string.Join('\n', lines));
        }

        var options = new ReadOptions
        {
            IdColumn = id,
            TimeColumn = "t",
            Columns = columns.Split(','),
        };
        using DataFile file = TableFile.Open(folder.Path, options);
        NamedTable[] all = [.. file.ReadEach()];

        Assert.Equal(3, all.Length);
        Assert.Equal(Enumerable.Range(1, Length).Select(t => 2.0 * t), all[1].Load()["y"]);
        Assert.True(columns == "y" || all[1].Load()["size"].All(size => size == 20));
        string refusal = Assert.Throws<InputException>(() => all[2].Load()).Message;
        Assert.Contains("line 1302 of 'shop=3/size=30/0.csv' and line 1303 of", refusal, StringComparison.Ordinal);
    }

    [Fact]
    public void Numbers_in_names_are_ordered_by_value_and_a_null_key_is_missing()
    {
        folder.Add("k=10/part-1.csv", "y\n4\n");
        folder.Add("k=2.5/part-10.csv", "y\n3\n");
        folder.Add("k=2.5/part-9.csv", "y\n1\n2\n");
        folder.Add("k=__HIVE_DEFAULT_PARTITION__/part-1.csv", "y\n5\n");

        Table table = TableFile.Read(folder.Path, new() { TimeColumn = "none" });

        Assert.Equal([1, 2, 3, 4, 5], table["y"]);
        Assert.Equal([2.5, 2.5, 2.5, 10, double.NaN], table["k"]);
    }

    [Fact]
    public void Each_file_may_have_its_own_titles_units_and_last_separator()
    {
        folder.Add("a.csv", "month,y,x\n,tons,euros\n2020-01,1,5\n2020-02,2,5\n");
        folder.Add("b.csv", "Spring\n\nmonth,y,x\n2020-03,3,5\n2020-04,4,5\n");
        folder.Add("c.csv", "month,y,x,\n2020-05,5,5,\n2020-06,6,5,\n");

        Assert.Equal([1, 2, 3, 4, 5, 6], TableFile.Read(folder.Path)["y"]);
    }

    [Fact]
    public void Markers_hidden_files_and_empty_parts_are_passed_over_and_told_of()
    {
        folder.Add("a.csv", "");
        folder.Add("b.csv", "month,y\n");
        folder.Add("c.csv", "month,y\n2020-01,1\n2020-02,2\n");
        folder.Add("d.csv", "month,y\n");
        folder.Add("_SUCCESS", "");
        folder.Add(".c.csv.crc", "crc");
        folder.Add("_temporary/0/c.csv", "month,y\n2020-03,3\n");

        using DataFile file = TableFile.Open(folder.Path);

        Assert.Equal([1, 2], file.ReadTable()["y"]);
        string told = file.Choices!.Message;
        Assert.Contains("'_SUCCESS', '_temporary' and '.c.csv.crc' (hidden)", told, StringComparison.Ordinal);
        Assert.Contains("'a.csv', 'b.csv' and 'd.csv' (no rows)", told, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("b.csv", "month,z\n2020-03,3\n", "'b.csv' does not agree with 'a.csv': it lacks the column 'y'")]
    [InlineData("b.csv", "month,y,z\n2020-03,3,4\n", "further column, 'z'")]
    [InlineData("b.csv", "month;y\n2020-03;3,125\n", "it has another separator")]
    [InlineData("b.csv", "month,y\n15/03/2020,3\n", "between line 3 of 'a.csv' and line 2 of 'b.csv'")]
    [InlineData("b.csv", "2020-03,3\n2020-04,4\n", "'b.csv' does not agree")]
    [InlineData("b.json", "[{\"y\": 1}]", "file 'b.json': A folder can hold only Parquet or delimited text")]
    [InlineData("k=1/b.csv", "month,y\n2020-03,3\n", "its path has 'k', and the other's has no key")]
    [InlineData("b.csv", "month,y\n2020-03,3\n2020-04,4,5\n", "Line 3 of 'b.csv' has 3 cells")]
    [InlineData("b.csv", "month,y\n2020-03,3\n2020-04,4x4\n", "(line 3 of 'b.csv')")]
    [InlineData("b.csv", "month,y\n2020-02,2\n", "line 3 of 'a.csv' and line 2 of 'b.csv'")]
    [InlineData("_delta_log/0.json", "{}", "is a Delta table")]
    [InlineData("metadata/v1.metadata.json", "{}", "is an Iceberg table")]
    [InlineData(".hoodie/hoodie.properties", "", "is a Hudi table")]
    public void A_file_that_does_not_fit_is_refused_by_name(string name, string contents, string cause)
    {
        folder.Add("a.csv", "month,y\n2020-01,1\n2020-02,2\n");
        folder.Add(name, contents);

        Expect.Refused(() => TableFile.Read(folder.Path)["y"], cause);
    }

    [Fact]
    public void A_partition_of_a_Delta_table_and_a_file_that_is_linked_twice_are_refused()
    {
        string part = folder.Add("k=1/a.csv", "month,y\n2020-01,1\n");
        if (!OperatingSystem.IsWindows())
        {
            File.CreateSymbolicLink(folder.Place("k=1/latest.csv"), part);
            Expect.Refused(() => TableFile.Read(folder.Path), "would count twice");
        }

        folder.Add("_delta_log/0.json", "{}");
        Expect.Refused(() => TableFile.Read(Path.GetDirectoryName(part)!), "is a Delta table");
    }

    [Fact]
    public void A_condition_on_a_key_leaves_the_other_files_unread()
    {
        folder.Add("region=north/a.csv", "month,y\n2020-01,1\n2020-02,2\n");
        folder.Add("region=south/a.csv", "\0damaged");

        Assert.Equal([1, 2], TableFile.Read(folder.Path, new() { Where = ["region=North"] })["y"]);
        Expect.Refused(() => TableFile.Read(folder.Path), "'region=south/a.csv'");
    }

    [Fact]
    public async Task Parquet_files_are_joined_and_a_key_that_they_hold_is_read_from_them()
    {
        CancellationToken token = TestContext.Current.CancellationToken;
        Sale[] sales =
        [
            .. Enumerable.Range(0, 2400).Select(i => new Sale(i % 2, new DateTime(2020, 1, 1).AddDays(i / 2), i)),
        ];
        foreach (IGrouping<(int Shop, int Year), Sale> part in sales.GroupBy(sale => (sale.Shop, sale.Day.Year)))
        {
            string path = folder.Place($"year={part.Key.Year}/shop=0{part.Key.Shop}/part.parquet");
            await ParquetSerializer.SerializeAsync(part, path, cancellationToken: token);
        }

        await ParquetSerializer.SerializeAsync(sales[..0], folder.Place("year=1/shop=0/a"), cancellationToken: token);

        using DataFile file = TableFile.Open(folder.Path, new() { IdColumn = "shop", Columns = ["amount", "year"] });
        NamedTable odd = file.ReadEach().Last();

        Assert.Equal("1", odd.Id);
        Assert.Equal(sales.Where(sale => sale.Shop == 1).Select(sale => sale.Amount), odd.Load()["amount"]);
        Assert.Equal(2023, odd.Load()["year"][^1]);
    }

    [Fact]
    public void An_output_may_neither_join_the_input_folder_nor_replace_its_files()
    {
        string part = folder.Add("k=1/a.csv", "month,y\n2020-01,1\n2020-02,2\n2020-03,4\n");

        Tool.Refuses("would be read as data", "show", folder.Path, "--output", part);
        Tool.Refuses("would be read as data", "show", folder.Path, "--output", folder.Place("out.parquet"));
        Assert.Equal(0, Tool.Run("show", folder.Path, "--output", folder.Place("_out/a.csv")).Status);
        if (!OperatingSystem.IsWindows())
        {
            string outside = folder.Beside("b.csv", "month,y\n2020-04,4\n");
            File.CreateSymbolicLink(folder.Place("k=1/b.csv"), outside);
            Assert.True(FilePaths.IsPartOf(outside, folder.Path));
        }
    }

    private sealed record Sale(int Shop, DateTime Day, double Amount);
}
