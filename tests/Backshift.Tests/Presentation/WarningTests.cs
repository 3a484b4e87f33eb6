using Backshift.Inference;

namespace Backshift.Tests.Presentation;

public sealed class WarningTests
{
    [Fact]
    public void A_warning_prints_its_code_and_message_but_not_its_advice()
    {
        var warning = new Warning(WarningCode.Biased, Message.Of($"Use {Setting.Test}."));

        Assert.Equal("Warning { Code = Biased, Message = Use Fit.Test. }", warning.ToString());
    }
}
