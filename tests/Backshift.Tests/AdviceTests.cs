using Backshift.Cli;
using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.Tests;

public class AdviceTests
{
    private static readonly Message Advised = Message.Of(
        $"Give {Setting.Period}, or use {Setting.Covariance.With(CovarianceKind.DriscollKraay)} on {2.5} rows."
    );

    [Fact]
    public void A_message_speaks_in_the_library_s_terms_and_the_tool_in_its_own()
    {
        var error = new InputException("At 1961: " + Advised);

        Assert.Equal("At 1961: Give Table.WithPeriod, or use CovarianceKind.DriscollKraay on 2.5 rows.", error.Message);
        Assert.Equal([new Advice(Setting.Period), new Advice(Setting.Covariance, "driscoll-kraay")], error.Advice);
        Assert.Equal(
            "At 1961: Give --period, or use --se driscoll-kraay on 2.5 rows.",
            error.Reword(AdviceWording.AsOption)
        );
    }

    [Fact]
    public void A_warning_is_its_code_and_message_and_loses_its_advice_with_its_text()
    {
        var warning = new Warning(WarningCode.Biased, Advised);

        Assert.Equal(new Warning(WarningCode.Biased, Advised.Text), warning);
        Assert.Equal(2, warning.Advice.Count);
        Assert.Empty((warning with { Message = "Other words." }).Advice);
    }

    [Fact]
    public void Advice_survives_saving()
    {
        Message loaded = SavedMessage.Load(SavedMessage.Add([], Advised));

        Assert.Equal(Advised.Text, loaded.Text);
        Assert.Equal(Advised.Mentions, loaded.Mentions);
    }
}
