namespace Cmaes.Tool;

/// <summary>
/// Further points for a sheet. A search may need the values of a few probes before it has more to ask, but a person measures a whole batch at once.
/// </summary>
internal static class Fillers
{
    private const int Attempts = 60;

    /// <summary>Where the points near the centre are known, each attempt looks this much farther.</summary>
    private const double Widening = 1.2;

    /// <summary>A point around the search's centre that is not taken, which it then is; null if none is found.</summary>
    public static Vec? Draw(StudyFile study, Trials trials, HashSet<Vec> taken)
    {
        var state = trials.State;
        var centre = state.Distribution.Mean;
        var deviations = state.Distribution.StandardDeviations();
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            var random = RandomKey.FromSeed(study.Seed).For("filler").For(trials.NextNumber).For(attempt);
            var steps = random.Normals(centre.Count);
            var width = Math.Pow(Widening, attempt);
            var point = state.Nearest(Vec.Generate(
                centre.Count, k => Moved(study.Variables[k], centre[k], width * deviations[k] * steps[k], random.Uniform(k))));
            if (taken.Add(point))
            {
                return point;
            }
        }

        return null;
    }

    private static double Moved(Variable variable, double centre, double step, double uniform)
    {
        var moved = variable.IsLogarithmic ? centre * Math.Exp(step / centre) : centre + step;
        var isInside = variable.Kind == VariableKind.Periodic || (moved >= variable.Lower && moved <= variable.Upper);

        // Clipping would heap points on the bounds.
        return variable.Kind == VariableKind.Choice ? Math.Floor(uniform * variable.Labels.Count)
            : isInside ? moved
            : centre + uniform * ((step < 0 ? variable.Lower : variable.Upper) - centre);
    }
}
