namespace Backshift.Cli;

/// <summary>The tool's commands, in the order of the help. A new command needs only its line here.</summary>
internal static class CommandRegistry
{
    private static readonly Entry[] Entries =
    [
        new(ForecastCommand.CommandName, () => new ForecastCommand()),
        new(ShowCommand.CommandName, () => new ShowCommand()),
        new(IdentifyCommand.CommandName, () => new IdentifyCommand()),
        new(AdjustCommand.CommandName, () => new AdjustCommand()),
        new(ArimaCommand.CommandName, () => new ArimaCommand()),
        new(ArfimaCommand.CommandName, () => new ArfimaCommand()),
        new(StateSpaceCommand.CommandName, () => new StateSpaceCommand()),
        new(RegressCommand.CommandName, () => new RegressCommand()),
        new(PanelCommand.CommandName, () => new PanelCommand()),
        new(GarchCommand.CommandName, () => new GarchCommand()),
        new(VarCommand.CommandName, () => new VarCommand()),
        new(BacktestCommand.CommandName, () => new BacktestCommand()),
        new(ScoreCommand.CommandName, () => new ScoreCommand()),
        new(CompareCommand.CommandName, () => new CompareCommand()),
        new(ProcessCommand.CommandName, () => new ProcessCommand()),
        new(SimulateCommand.CommandName, () => new SimulateCommand()),
        new(FracdiffCommand.CommandName, () => new FracdiffCommand()),
    ];

    /// <summary>A new instance of the command of that name, or null if there is none. No other is built.</summary>
    public static ToolCommand? Create(string name) => Array.Find(Entries, entry => entry.Name == name)?.Create();

    /// <summary>A new instance of every command.</summary>
    public static ToolCommand[] CreateAll() => Array.ConvertAll(Entries, entry => entry.Create());

    private sealed record Entry(string Name, Func<ToolCommand> Create);
}
