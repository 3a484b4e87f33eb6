namespace Backshift.Forecasting;

// The direct regression. Its share changes with the step, so it is held apart from the members whose weights sum to 1.
public sealed partial class MixtureFit
{
    private readonly DirectMember? direct;

    /// <summary>The members as they are saved and appended to, with any direct regression last.</summary>
    private MixtureMember[] AllMembers => WithDirect(members);

    private string[] DirectNotes => direct is null ? [] : [direct.Sentence(Forecaster.UsualHorizon(state.Next))];

    private static (MixtureMember[] Others, DirectMember? Direct) SetDirectApart(MixtureMember[] all) =>
        all is [.. var others, DirectMember last] ? (others, last) : (all, null);

    private MixtureMember[] WithDirect(MixtureMember[] others) => direct is null ? others : [.. others, direct];

    /// <summary>The members with their mean weights over the usual horizon, which sum to 1.</summary>
    private IEnumerable<MixtureMember> WeighedForPeople()
    {
        if (direct is null)
        {
            return members;
        }

        double shared = members.Where(member => member is not CountMember).Sum(member => member.Weight);
        IEnumerable<MixtureMember> others = members.Select(member =>
            member is CountMember ? member : member with { Weight = member.Weight * (1 - direct.Weight) }
        );
        return others.Append(direct with { Weight = direct.Weight * shared });
    }

    /// <summary>The name of a mixture of several members.</summary>
    private string MixtureName()
    {
        List<string> kinds = [];
        if (HasCountMember)
        {
            kinds.Add("a count model");
        }

        if (direct is not null)
        {
            kinds.Add("a direct regression");
        }

        kinds.Add(Wording.Count(members.Count(member => member is ArimaMember), "ARIMA model"));
        return $"Mixture of {Wording.List(kinds)}";
    }
}
