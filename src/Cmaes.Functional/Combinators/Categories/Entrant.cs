namespace Cmaes.Functional;

/// <summary>A branch with its run.</summary>
internal sealed record Entrant(Branch Branch, State Run)
{
    public bool IsDone => Branch.IsDone(Run);

    public bool IsProbing => Branch.IsProbing(Run);

    public Candidate? Standing(Menu menu) => Branch.Standing(Run, menu);

    /// <summary>The best of the allowed points told for which the test holds.</summary>
    public static Candidate? BestOf(Population told, Func<int, bool> counts, Menu menu)
    {
        var strays = told.Points.Replacements.Where(put => menu.Nearest(put.Point) != put.Point).Select(put => put.Index);
        var places = told.Ranking.Except(strays).Where(k => told.Values[k] < double.PositiveInfinity && counts(k));
        return places.OrderBy(told.ViolationAt).Select(k => told[k]).FirstOrDefault();
    }

    /// <summary>After some points of its run's round. One with other categories says nothing to the run, so its place is asked for again.</summary>
    public (Entrant Next, Answers Answers) AfterRun(Population told, Answers earlier, Menu menu, RandomKey random)
    {
        var strangers = told.Points.Replacements.Where(put => !Branch.Holds(put.Point, menu)).Select(put => put.Index).ToArray();
        var branch = Branch.AfterRun(BestOf(told, k => !strangers.Contains(k), menu), menu, random);
        var round = Run.Ask();
        if (strangers.Length == 0 && earlier.Count == 0)
        {
            return (new(branch, Run.Tell(told.For(round))), default);
        }

        var answers = earlier.With(told, earlier.Missing(round.Count).Index().Where(place => !strangers.Contains(place.Index)));
        return answers.Count < round.Count ? (new(branch, Run), answers) : (new(branch, Run.Tell(answers.For(round))), default);
    }
}
