using System.Runtime.InteropServices;

namespace Cmaes.Benchmarks.Coco;

/// <summary>COCO's C interface. Its handles are opaque, what it returns stays its own, and an error in it ends the process. Use it from one thread.</summary>
internal static partial class Native
{
    private const string Library = "coco";

    /// <exception cref="UsageException">There is no loadable library at the path.</exception>
    public static void Load(string path)
    {
        if (!NativeLibrary.TryLoad(Path.GetFullPath(path), out var handle) || !NativeLibrary.TryGetExport(handle, "coco_suite", out _))
        {
            throw new UsageException($"'{path}' is not COCO's shared library. Build one from github.com/numbbo/coco-experiment, and give its path.");
        }

        NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (name, _, _) => name == Library ? handle : 0);
        SetLogLevel("warning");
    }

    [LibraryImport(Library, EntryPoint = "coco_suite", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint OpenSuite(string name, string instances, string options);

    [LibraryImport(Library, EntryPoint = "coco_suite_free")]
    public static partial void FreeSuite(nint suite);

    [LibraryImport(Library, EntryPoint = "coco_suite_get_problem_by_function_dimension_instance")]
    public static partial nint OpenProblem(nint suite, nuint function, nuint dimension, nuint instance);

    [LibraryImport(Library, EntryPoint = "coco_problem_free")]
    public static partial void FreeProblem(nint problem);

    [LibraryImport(Library, EntryPoint = "coco_observer", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint OpenObserver(string name, string options);

    [LibraryImport(Library, EntryPoint = "coco_observer_free")]
    public static partial void FreeObserver(nint observer);

    [LibraryImport(Library, EntryPoint = "coco_observer_get_result_folder")]
    public static partial nint ResultFolder(nint observer);

    [LibraryImport(Library, EntryPoint = "coco_problem_add_observer")]
    public static partial nint Observe(nint problem, nint observer);

    [LibraryImport(Library, EntryPoint = "coco_observer_signal_restart")]
    public static partial void SignalRestart(nint observer, nint problem);

    [LibraryImport(Library, EntryPoint = "coco_evaluate_function")]
    public static partial void Evaluate(nint problem, ReadOnlySpan<double> x, out double value);

    [LibraryImport(Library, EntryPoint = "coco_evaluate_constraint")]
    public static partial void EvaluateConstraints(nint problem, ReadOnlySpan<double> x, Span<double> values);

    [LibraryImport(Library, EntryPoint = "coco_problem_get_best_value")]
    public static partial double OptimalValue(nint problem);

    [LibraryImport(Library, EntryPoint = "coco_problem_get_number_of_constraints")]
    public static partial nuint ConstraintCount(nint problem);

    [LibraryImport(Library, EntryPoint = "coco_problem_get_number_of_integer_variables")]
    public static partial nuint IntegerCount(nint problem);

    [LibraryImport(Library, EntryPoint = "coco_problem_get_smallest_values_of_interest")]
    public static partial nint LowerCorner(nint problem);

    [LibraryImport(Library, EntryPoint = "coco_problem_get_largest_values_of_interest")]
    public static partial nint UpperCorner(nint problem);

    [LibraryImport(Library, EntryPoint = "coco_problem_get_initial_solution")]
    public static partial void InitialSolution(nint problem, Span<double> x);

    [LibraryImport(Library, EntryPoint = "coco_set_log_level", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint SetLogLevel(string level);
}
