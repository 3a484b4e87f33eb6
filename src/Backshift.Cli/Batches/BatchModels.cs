using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>The files of saved models that a batch goes on from, and that it writes.</summary>
/// <param name="source">The file of --model, if that holds the models of many series.</param>
/// <param name="destination">The file of --save, if any.</param>
/// <param name="formula">FORMULA, if it was given.</param>
internal sealed class BatchModels(string? source, string? destination, Formula? formula)
{
    /// <summary>What the saved models were fitted with, once they are open. A new series is fitted with it.</summary>
    public Model? Specification { get; private set; }

    /// <summary>Whether models are read or saved, so that a series must stay in its shard from run to run.</summary>
    public bool AreUsed => source is not null || destination is not null;

    /// <summary>Whether a file holds the models of many series. A missing one is left to its reader.</summary>
    public static bool AreIn(string? path)
    {
        if (path is null || !File.Exists(path) || !Destinations.IsFile(path))
        {
            return false;
        }

        using FileStream stream = Open(path);
        return stream.CanSeek && ModelArchive.IsArchive(stream);
    }

    /// <summary>Whether a warning says that a series is new, has vanished, or failed before.</summary>
    public static bool IsChange(Warning warning) =>
        warning.Code is WarningCode.NewSeries or WarningCode.VanishedSeries or WarningCode.FailedBefore;

    /// <summary>The refusal of a FORMULA that is not the saved one.</summary>
    public static InputException OwnFormula(Formula saved) =>
        new($"The saved model has its own formula, '{saved}'. Leave out FORMULA.");

    /// <summary>Why --resume cannot be used; null where it can.</summary>
    public string? WhyNotResume()
    {
        if (destination is not null)
        {
            return "cannot be used with --save, whose file is written whole or not at all";
        }

        return source is null ? null : "cannot be used with the saved models of many series. Run them again";
    }

    /// <summary>Runs a batch with the saved models. The new file takes its place only if the run is whole.</summary>
    /// <param name="batch">The settings.</param>
    /// <param name="shard">The share of the series that the run takes; null for all.</param>
    /// <param name="run">Runs the batch, and says whether any series had a result.</param>
    public void Run(Batch batch, Shard? shard, Func<Batch, bool> run)
    {
        if (destination is null)
        {
            RunFromSource(batch, shard, run);
            return;
        }

        // The source is closed before the new file is moved, perhaps onto it.
        AtomicFile.WriteBytes(destination, Save);

        void Save(Stream stream)
        {
            bool hasResults;
            try
            {
                hasResults = RunFromSource(batch with { SaveTo = stream }, shard, run);
            }
            catch (ClosedPipeException error)
            {
                throw new InputException($"The output was closed early, so '{destination}' is not written.", error);
            }

            if (!hasResults && File.Exists(destination))
            {
                throw new InputException($"No series has a result, so '{destination}' keeps its earlier contents.");
            }
        }
    }

    private static FileStream Open(string path)
    {
        try
        {
            return File.OpenRead(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read the saved model '{path}': {error.Message}", error);
        }
    }

    private bool RunFromSource(Batch batch, Shard? shard, Func<Batch, bool> run)
    {
        if (source is null)
        {
            return run(batch);
        }

        using FileStream stream = Open(source);
        ModelArchive all = ModelArchive.Open(stream);
        ModelArchive own = shard is null ? all : all.ForShard(shard);
        if (own.Ids.Count < all.Ids.Count && destination is not null && FilePaths.AreSame(source, destination))
        {
            throw new InputException(
                $"'{source}' holds the models of other shares too, which --save would lose. "
                    + "Give each share its own file."
            );
        }

        RefuseOtherFormula(all);
        Specification = all.Model;
        return run(batch with { SavedModels = own });
    }

    private void RefuseOtherFormula(ModelArchive archive)
    {
        if (formula is null || formula.ToString() == archive.Model?.Formula?.ToString())
        {
            return;
        }

        Formula? saved = archive.Model?.Formula
            ?? archive.Ids.Select(archive.Find).FirstOrDefault(fit => fit is not null)?.Formula;
        if (saved is not null && saved.ToString() != formula.ToString())
        {
            throw OwnFormula(saved);
        }
    }
}
