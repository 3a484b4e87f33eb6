using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;

namespace Backshift.Tests.Formulas;

public sealed class AppendTests
{
    private const string LastFitted = "2012";

    private static readonly Table Data = new(
        TimeIndex.Yearly(2001, 14),
        ("y", [2, 7, 1, 8, 2, 8, 1, 8, 2, 8, 4, 5, 9, 4]),
        ("x", [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9, 7])
    );

    /// <summary>Release 1.0 saved this fit of y ~ lead(x,-2:0) with one past row, where its lags need two.</summary>
    private static FittedModel OldModel =>
        SavedModel.Load(
            Path.Combine(Samples.Root, "tests/Backshift.Tests/Formulas/Future/Fixtures/lead-range.model.json")
        );

    [Fact]
    public void A_new_row_whose_lags_an_old_model_did_not_save_is_warned_of()
    {
        Warning warning = Assert.Single(OldModel.Append(Data.Between("2013", null)).Warnings);

        Assert.Contains("2013", warning.Message, StringComparison.Ordinal);
        Assert.Contains("'lead(x,-2)'", warning.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_old_model_has_no_warning_where_no_row_is_new() =>
        Assert.Empty(OldModel.Append(Data.Between(null, LastFitted)).Warnings);

    [Fact]
    public void A_model_saved_now_keeps_the_rows_that_negative_leads_reach()
    {
        RegressionFit fit = new RegressionModel("y ~ lead(x,-2:0)").Fit(Data.Between(null, LastFitted));

        FittedModel loaded = SavedModel.FromJson(SavedModel.ToJson(fit));

        Assert.Empty(loaded.Append(Data).Warnings);
    }
}
