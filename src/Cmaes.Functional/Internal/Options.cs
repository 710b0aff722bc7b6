using LanguageExt;

namespace Cmaes.Functional;

/// <summary>Between the public <see cref="Option{A}"/> and the nullable fields behind it, whose equality needs no reflection.</summary>
internal static class Options
{
    public static Option<T> AsOption<T>(this T? value)
        where T : class => value is null ? default : Option<T>.Some(value);

    public static T? OrNull<T>(this Option<T> option)
        where T : class => option.IsSome ? (T)option : null;
}
