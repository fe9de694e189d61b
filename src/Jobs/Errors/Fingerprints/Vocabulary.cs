using System.Collections.Frozen;

namespace Tandem.Jobs;

/// <summary>
/// What English error messages are made of. Changing a list changes fingerprints, so it needs a new version of them.
/// </summary>
internal static class Vocabulary
{
    // Keeps "red" and "king" from counting as words with an ending.
    private const int MinStemLength = 3;

    /// <summary>Inside a sentence, a name follows one of these.</summary>
    public static readonly FrozenSet<string> NameCues = SetOf(
        "user username logname tenant host hostname named called"
    );

    /// <summary>A name may follow one of these.</summary>
    public static readonly FrozenSet<string> WeakCues = SetOf(
        "for from by on at as of via login account customer client member owner server node peer machine domain"
    );

    /// <summary>
    /// A title has these as often as a sentence does, so they do not show that a quotation is a sentence.
    /// </summary>
    public static readonly FrozenSet<string> Fillers = SetOf(
        "a an the of in on at and or to for with from by my new old"
    );

    /// <summary>A verb follows one of these. The "t" is what remains of "can't" and "don't".</summary>
    public static readonly FrozenSet<string> VerbCues = SetOf("to not cannot can could must should will would t");

    /// <summary>After one of these, "to" leads to a place.</summary>
    public static readonly FrozenSet<string> DestinationCues = SetOf(
        """
        connect connected connecting connection send sent sending deliver delivery route request call access mail email
        message
        """
    );

    public static readonly FrozenSet<string> Units = SetOf(
        """
        ns us ms s sec secs second seconds millis millisecond milliseconds min mins minute minutes h hr hrs hour hours
        day days b byte bytes kb mb gb tb kib mib gib tib percent am pm
        """
    );

    public static readonly FrozenSet<string> Calendar = SetOf(
        """
        mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday jan feb mar apr may jun
        jul aug sep sept oct nov dec january february march april june july august september october november december
        utc gmt cet cest est edt cst cdt mst mdt pst pdt bst ist jst
        """
    );

    /// <summary>What things have, rather than what they are called: "user name", "server certificate".</summary>
    public static readonly FrozenSet<string> CommonNouns = SetOf(
        """
        name names id ids email password pass key token session profile record data list count role group address port
        version type state status config settings certificate request response reply input output file folder
        directory path table schema database index column row query cache disk memory socket stream channel queue
        thread process pool time date value field header body payload message balance limit quota size number code
        side agent user account host server client node service network credentials
        """
    );

    // Grammar, outcomes and common verbs. Swapping one for another changes what a message says.
    private static readonly FrozenSet<string> CommonWords = SetOf(
        """
        a an the this that these those it its is are was were be been has have had do does did can cannot could may
        might must should will would not no none never
        and or but if then than so because while when where which who after before again already still too very all
        any some each more less most many few only
        to for from by on at as of via in into out off over under up down with without within about between through
        ok yes true false null nil good bad new old empty full busy idle dead alive ready active inactive valid
        invalid unknown known wrong illegal incorrect insufficient
        absent present duplicate corrupt broken lost found gone left sent done slow fast high low large small long
        short early late stale offline online internal external remote local
        error errors failure fail fails fault warning success timeout overflow underflow conflict mismatch deadlock
        crash panic exists exist needs requires lacks went got gave
        read write open close start stop begin end get set put post add remove create update delete insert select send
        receive load save connect disconnect bind listen
        lock unlock login logout signup lookup startup shutdown restart reset retry commit rollback abort cancel
        accept reject allow deny enable disable parse sync flush
        import export upload download encrypt decrypt encode decode charge refund check
        """
    );

    private static readonly string[] MeaningfulEndings =
    [
        "ed",
        "ing",
        "able",
        "ible",
        "tion",
        "sion",
        "ment",
        "less",
        "ness",
        "ful",
        "ous",
        "ive",
        "exception",
        "error",
    ];

    /// <summary>Whether a word says what happened, and so can never be a name.</summary>
    public static bool IsCommon(string word) => CommonWords.Contains(word);

    /// <summary>Like <see cref="IsCommon"/>, but also by its ending, which can mislead: "staging" is a name.</summary>
    public static bool HasMeaning(string word) =>
        IsCommon(word) || Array.Exists(MeaningfulEndings, ending => HasEnding(word, ending));

    private static bool HasEnding(string word, string ending) =>
        word.Length >= MinStemLength + ending.Length && word.EndsWith(ending, StringComparison.OrdinalIgnoreCase);

    private static FrozenSet<string> SetOf(string words) =>
        words.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).ToFrozenSet(StringComparer.OrdinalIgnoreCase);
}
