using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>Polynomials of at most second degree for the objective and each constraint, fitted to an archive.</summary>
internal sealed record QuadraticModel(Basis Basis, Vec Incumbent, Response Objective, ValueList<Response> Constraints, ConstrainedStrategy? Limits)
{
    /// <summary>The model; null if there is nothing to learn from.</summary>
    public static QuadraticModel? Fit(Archive archive, Frame frame, ConstrainedStrategy? limits)
    {
        if (archive.Count < 2 || frame.Dimension == 0)
        {
            return null;
        }

        var (observations, basis) = (archive.Observations, Basis.For(frame, archive.Count));
        var values = Vec.Generate(archive.Count, k => observations[k].Value);
        var scale = Heights.Of(values);

        // Under constraints the lowest values lie outside them, and are no more use than the others.
        var heights = limits is null ? values.Map(scale.From) : default;
        Warp[] warps = basis.Curvature == Curvature.None || limits is not null ? [Warp.None] : [Warp.None, Warp.Square, Warp.Root];
        using var regression = new Regression(basis, observations, distances => Weights(distances, heights, frame.Dimension));
        Response Constraint(int i)
        {
            var column = Vec.Generate(archive.Count, k => observations[k].Constraints[i]);
            return Response.Fit(regression, column, Heights.Of(column), Warp.None);
        }

        return !regression.IsSolvable ? null : new(
            basis,
            archive.Best!.Point,
            Response.Fit(regression, values, scale, warps),
            [.. Enumerable.Range(0, observations.Min(observation => observation.Constraints.Count)).Select(Constraint)],
            limits);
    }

    public Observation[] Predict(Samples samples) => [.. samples.Select(Predict)];

    public Observation Predict(Vec point)
    {
        using var terms = new Workspace(Basis.Size, stackalloc double[Workspace.StackLength]);
        Basis.Expand(point, terms.Span);
        var constraints = new double[Constraints.Count];
        for (var i = 0; i < constraints.Length; i++)
        {
            constraints[i] = Constraints[i].At(terms.Span);
        }

        return new(point, Objective.At(terms.Span), Vec.Own(constraints), Limits?.Violation(Vec.Own(constraints)) ?? 0);
    }

    /// <summary>The worst rank correlation over the latest evaluations, of the objective and of the constraints that the archive has seen above 0.</summary>
    public double Agreement(int latest) => Constraints.Where(g => Vectors.Max(g.Observed) > 0).Append(Objective).Min(response => response.Agreement(latest));

    /// <summary>Where the objective's model is lowest, within <paramref name="radius"/> times √n + 2n/(n + 2) of the best point; null if nowhere.</summary>
    public (Vec Point, bool Binds)? Optimum(double radius)
    {
        var (frame, n, hessian) = (Basis.Frame, Basis.Frame.Dimension, Basis.Hessian(Objective.Coefficients));
        var gradient = Vec.Of(Objective.Coefficients.AsSpan().Slice(1, n)) + hessian.RowDots(frame.Whiten(Incumbent));
        return BoundedStep.Minimising(gradient, hessian, radius * (Math.Sqrt(n) + 2.0 * n / (n + 2))) is var (step, binds)
            && frame.Moved(Incumbent, step) is var point && Vectors.AllFinite(point)
            ? (point, binds)
            : null;
    }

    /// <summary>
    /// A quadratic's error grows as the cube of the distance, and often with the value, so far and high points count little. That also bounds the pull
    /// of an outlier, such as a penalty of 1e30. The distances are squared, and measured against that of the nearest tenth of the points.
    /// </summary>
    private static Vec Weights(Vec distances, Vec heights, int n)
    {
        var ascending = distances.ToArray();
        Array.Sort(ascending);
        var near = ascending[ascending.Length / 10] + n;
        var weights = distances.Map(distance => PortableMath.PowInt(near / (near + distance), 3));
        return heights.Count == 0 ? weights : weights.Over(heights.Map(height => (1 + height) * Math.Sqrt(Math.Sqrt(1 + height))));
    }
}
