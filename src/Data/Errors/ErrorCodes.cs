using System.Reflection;
using static Tandem.Data.ErrorSeverity;

namespace Tandem.Data;

/// <summary>
/// Tandem's own error codes. Those that apps throw or catch are public; <c>GET /api/errors/codes</c> lists all.
/// </summary>
public static class ErrorCodes
{
    /// <summary>SYS001: an exception that no other code describes.</summary>
    public static readonly ErrorCode Unexpected = Transient(
        "SYS001",
        "system",
        "Unexpected error",
        500,
        Error,
        "Look up the error id in the inbox or the log."
    );

    internal static readonly ErrorCode InvalidSettings = Permanent(
        "SYS002",
        "system",
        "Invalid settings",
        500,
        Critical,
        "Correct the named setting and start again."
    );

    /// <summary>SYS003: an operation ran out of time.</summary>
    public static readonly ErrorCode Timeout = Transient(
        "SYS003",
        "system",
        "Timed out",
        504,
        Warning,
        "Find what was slow, or allow more time."
    );

    internal static readonly ErrorCode Cancelled = Permanent(
        "SYS004",
        "system",
        "Cancelled",
        500,
        Error,
        "Something other than the caller cancelled the work; the stack trace shows where."
    );

    internal static readonly ErrorCode UncommittedWork = Permanent(
        "SYS005",
        "system",
        "Work was not committed",
        500,
        Error,
        "Call CommitAsync or RollbackAsync on the unit of work before its scope ends."
    );

    internal static readonly ErrorCode CannotListen = Permanent(
        "SYS006",
        "system",
        "Cannot listen",
        500,
        Critical,
        "Stop the other program, or set ASPNETCORE_URLS to a free address."
    );

    internal static readonly ErrorCode Overloaded = Transient(
        "SYS007",
        "system",
        "Node is at capacity",
        503,
        Warning,
        "Add nodes. If the message names a setting, raise that.",
        retrySeconds: 1
    );

    internal static readonly ErrorCode Reported = Permanent(
        "SYS008",
        "system",
        "Reported by another program",
        500,
        Error,
        "The event's stack trace and context come from the program that sent it."
    );

    /// <summary>DB001: PostgreSQL cannot be reached.</summary>
    public static readonly ErrorCode DatabaseUnavailable = Transient(
        "DB001",
        "database",
        "Database unavailable",
        503,
        Critical,
        "Check that PostgreSQL is running and that ConnectionStrings:Postgres names it.",
        retrySeconds: 1
    );

    internal static readonly ErrorCode QueryFailed = Permanent(
        "DB002",
        "database",
        "Query failed",
        500,
        Error,
        "The SQLSTATE in the error's context names the cause."
    );

    internal static readonly ErrorCode ConstraintViolated = Permanent(
        "DB003",
        "database",
        "Constraint violated",
        409,
        Warning,
        "The write contradicts stored data; the error's context names the constraint."
    );

    internal static readonly ErrorCode TransactionConflict = Transient(
        "DB004",
        "database",
        "Transaction conflict",
        409,
        Warning,
        "Run the transaction again, and take locks in one order."
    );

    internal static readonly ErrorCode QueryTimeout = Transient(
        "DB005",
        "database",
        "Query timed out",
        503,
        Error,
        "Look for a long transaction that holds a lock, or for a missing index.",
        retrySeconds: 1
    );

    internal static readonly ErrorCode DatabaseRefused = Permanent(
        "DB006",
        "database",
        "Database refused the connection",
        503,
        Critical,
        "Check the user, password and database in ConnectionStrings:Postgres."
    ) with
    {
        RetryDelay = TimeSpan.FromSeconds(30),
    };

    internal static readonly ErrorCode MigrationFailed = Permanent(
        "DB007",
        "database",
        "Schema is not up to date",
        500,
        Critical,
        "Run `migrate up` as a user who may create schemas and tables."
    );

    internal static readonly ErrorCode ClusterFailed = Permanent(
        "DB008",
        "database",
        "Private cluster failed",
        500,
        Critical,
        "Read postgres/server.log in the data folder, or set ConnectionStrings:Postgres."
    );

    internal static readonly ErrorCode MigrationRefused = Permanent(
        "DB009",
        "database",
        "Migration refused",
        500,
        Critical,
        "Nothing was changed. `migrate status` shows where the database stands."
    );

    internal static readonly ErrorCode MigrationBroke = Permanent(
        "DB010",
        "database",
        "Migration failed",
        500,
        Critical,
        "Mend the cause, and run the command again."
    );

    /// <summary>DB011: entity has changed.</summary>
    public static readonly ErrorCode EntityConflict = CallerError(
        "DB011",
        "database",
        "Entity has changed",
        409,
        "Load the entity again, and repeat the change."
    ) with
    {
        Recovery = Recovery.Reload,
    };

    internal static readonly ErrorCode CredentialsMissing = CallerError(
        "AUTH001",
        "auth",
        "Credentials required",
        401,
        "Send an API key or a JWT as a bearer token."
    );

    internal static readonly ErrorCode CredentialsInvalid = CallerError(
        "AUTH002",
        "auth",
        "Invalid credentials",
        401,
        "The key or token is wrong, expired or revoked."
    );

    internal static readonly ErrorCode IssuerUnavailable = Transient(
        "AUTH003",
        "auth",
        "Token issuer unavailable",
        503,
        Error,
        "Check that Tandem:Auth:Jwt:Authority can be reached. The token may well be valid."
    );

    /// <summary>AUTHZ001: the caller lacks a right.</summary>
    public static readonly ErrorCode Forbidden = CallerError(
        "AUTHZ001",
        "authorization",
        "Not allowed",
        403,
        "Use a key or token that has the named permission."
    );

    /// <summary>VAL001: a value is missing or wrong.</summary>
    public static readonly ErrorCode Invalid = CallerError(
        "VAL001",
        "validation",
        "Invalid input",
        400,
        "Correct the fields that `errors` names."
    );

    internal static readonly ErrorCode UnreadableBody = CallerError(
        "VAL002",
        "validation",
        "Unreadable body",
        400,
        "Send JSON in UTF-8, in UTF-16 with a byte-order mark, or with its charset declared."
    );

    internal static readonly ErrorCode TooLarge = CallerError(
        "VAL003",
        "validation",
        "Too large",
        413,
        "Send less, or raise the named setting."
    );

    internal static readonly ErrorCode LimitExceeded = CallerError(
        "VAL004",
        "validation",
        "Limit exceeded",
        400,
        "Send less, or raise the named setting."
    );

    internal static readonly ErrorCode UnstorableCharacter = CallerError(
        "VAL005",
        "validation",
        "Character cannot be stored",
        400,
        "Leave the character out, or move to a database whose encoding is UTF8."
    );

    /// <summary>HTTP001: the thing that was asked for does not exist.</summary>
    public static readonly ErrorCode NotFound = CallerError(
        "HTTP001",
        "http",
        "Not found",
        404,
        "Check the id and the route."
    );

    internal static readonly ErrorCode MethodNotAllowed = CallerError(
        "HTTP002",
        "http",
        "Method not allowed",
        405,
        "Use a method from the Allow header."
    );

    internal static readonly ErrorCode UnsupportedMedia = CallerError(
        "HTTP003",
        "http",
        "Unsupported content type",
        415,
        "Send `Content-Type: application/json`."
    );

    /// <summary>HTTP004: the request contradicts the current state of something.</summary>
    public static readonly ErrorCode Conflict = CallerError(
        "HTTP004",
        "http",
        "Conflict",
        409,
        "Read the current state and decide again."
    ) with
    {
        Recovery = Recovery.Reload,
    };

    internal static readonly ErrorCode IdempotencyMismatch = CallerError(
        "HTTP005",
        "http",
        "Idempotency key reused",
        422,
        "Use a new Idempotency-Key for each new request."
    );

    internal static readonly ErrorCode IdempotencyInProgress = Transient(
        "HTTP006",
        "http",
        "Request still running",
        409,
        Info,
        "Repeat the request shortly to get its reply.",
        retrySeconds: 1
    );

    internal static readonly ErrorCode TargetUnreachable = Transient(
        "HTTP007",
        "http",
        "Target unreachable",
        502,
        Error,
        "Check the URL, and that the target is up."
    );

    internal static readonly ErrorCode TargetFailed = Transient(
        "HTTP008",
        "http",
        "Target failed",
        502,
        Error,
        "The target answered 408, 429 or 5xx; look at its logs."
    );

    internal static readonly ErrorCode TargetRejected = Permanent(
        "HTTP009",
        "http",
        "Target rejected the request",
        502,
        Error,
        "Check the URL, method, headers and body."
    );

    internal static readonly ErrorCode TargetReplyUnusable = Permanent(
        "HTTP010",
        "http",
        "Unusable reply",
        502,
        Error,
        "Check what the target sends, and Tandem:Outbound:MaxResponseBytes."
    );

    internal static readonly ErrorCode CrossSiteRequest = CallerError(
        "SEC001",
        "security",
        "Antiforgery check failed",
        403,
        "Cookie callers send the token from GET /api/antiforgery."
    ) with
    {
        Recovery = Recovery.Reload,
    };

    internal static readonly ErrorCode TargetNotAllowed = Permanent(
        "SEC002",
        "security",
        "Target not allowed",
        403,
        Error,
        "Add the host or its range to Tandem:Outbound:Allow."
    );

    /// <summary>SEC003: the caller sent too many requests.</summary>
    public static readonly ErrorCode RateLimited = Transient(
        "SEC003",
        "security",
        "Too many requests",
        429,
        Info,
        "Wait for the time in Retry-After.",
        retrySeconds: 1
    );

    internal static readonly ErrorCode SecretUnreadable = Transient(
        "SEC004",
        "security",
        "Stored secret unreadable",
        500,
        Error,
        "Give every executable the certificate that encrypts the keys, if there is one."
    );

    internal static readonly ErrorCode UnknownJobKind = CallerError(
        "QUEUE001",
        "queue",
        "Unknown job kind",
        400,
        "Use one of the suggested kinds; a kind must be open to REST callers."
    );

    internal static readonly ErrorCode JobStateForbids = CallerError(
        "QUEUE002",
        "queue",
        "Job is in the wrong state",
        409,
        "Only an unfinished job can be cancelled, and only a failed or cancelled one retried."
    ) with
    {
        Recovery = Recovery.Reload,
    };

    internal static readonly ErrorCode JobTimeout = Transient(
        "QUEUE003",
        "queue",
        "Job timed out",
        504,
        Error,
        "Raise the job's timeout, or split its work."
    );

    internal static readonly ErrorCode WorkerLost = Transient(
        "QUEUE004",
        "queue",
        "Worker lost",
        500,
        Error,
        "The node died or froze while it ran the job; look at its last log lines."
    );

    internal static readonly ErrorCode HandlerMissing = Transient(
        "QUEUE005",
        "queue",
        "No handler on this node",
        500,
        Error,
        "Deploy the handler to every worker that serves the queue."
    );

    /// <summary>
    /// CACHE001: a cache cannot be reached. Throw it from a cache adapter, and the cache preset retries it.
    /// </summary>
    public static readonly ErrorCode CacheUnavailable = Transient(
        "CACHE001",
        "cache",
        "Cache unavailable",
        503,
        Warning,
        "Check the cache's server, or read from the source."
    );

    internal static readonly ErrorCode FileMissing = Permanent(
        "FILE001",
        "file",
        "File not found",
        500,
        Error,
        "Check the path, and that the file is deployed."
    );

    internal static readonly ErrorCode FileDenied = Permanent(
        "FILE002",
        "file",
        "File access denied",
        500,
        Error,
        "Give the server's account access to the path."
    );

    internal static readonly ErrorCode FileFailed = Transient(
        "FILE003",
        "file",
        "Input or output failed",
        500,
        Error,
        "Check free disk space and the device."
    );

    internal static readonly ErrorCode UploadQuarantined = Transient(
        "FILE004",
        "file",
        "Upload is being scanned",
        409,
        Info,
        "Repeat the action after the time in Retry-After."
    );

    internal static readonly ErrorCode UploadRefused = CallerError(
        "FILE005",
        "file",
        "File refused",
        415,
        "Upload a file of a type that the component takes."
    );

    internal static readonly ErrorCode TusVersion = CallerError(
        "FILE006",
        "file",
        "Unsupported tus version",
        412,
        "Send the header Tus-Resumable: 1.0.0."
    );

    internal static readonly ErrorCode VersionMismatch = CallerError(
        "STATE001",
        "state",
        "Version mismatch",
        412,
        "Read the document again and retry with its version."
    ) with
    {
        Recovery = Recovery.Reload,
    };

    internal static readonly ErrorCode StateConflict = CallerError(
        "STATE002",
        "state",
        "Change does not fit the document",
        409,
        "Check the path and the type of the value there."
    ) with
    {
        Recovery = Recovery.Reload,
    };

    internal static readonly ErrorCode WriteVetoed = CallerError(
        "STATE003",
        "state",
        "Change refused",
        409,
        "The app's write middleware refused the change; the detail says why."
    );

    internal static readonly ErrorCode UnknownComponent = CallerError(
        "COMP001",
        "component",
        "Unknown component",
        404,
        "GET /api/components lists them."
    );

    internal static readonly ErrorCode BadComponentId = CallerError(
        "COMP002",
        "component",
        "Bad component id",
        400,
        "Write the id as name:instance."
    );

    internal static readonly ErrorCode StateUnreadable = Permanent(
        "COMP003",
        "component",
        "Stored state unreadable",
        500,
        Error,
        "Raise StateVersion and override Upgrade, or unmount the instance."
    ) with
    {
        Recovery = Recovery.Reload,
    };

    internal static readonly ErrorCode TooManyInstances = CallerError(
        "COMP004",
        "component",
        "Too many instances",
        429,
        "Unmount some, or raise the limit."
    );

    internal static readonly ErrorCode UnknownAction = CallerError(
        "ACTION001",
        "action",
        "Unknown action",
        404,
        "Use one of the suggested actions."
    ) with
    {
        Recovery = Recovery.Reload,
    };

    internal static readonly ErrorCode ActionFailed = Transient(
        "ACTION002",
        "action",
        "Action failed",
        500,
        Error,
        "Nothing of it was kept. Look up the error id in the inbox."
    );

    internal static readonly ErrorCode RenderFailed = Permanent(
        "RENDER001",
        "render",
        "View failed",
        500,
        Error,
        "The state is committed. Look up the error id in the inbox, and mend the view."
    ) with
    {
        Recovery = Recovery.Reload,
    };

    internal static readonly ErrorCode EventLoop = Permanent(
        "EVENT001",
        "event",
        "Events form a loop",
        500,
        Error,
        "Break the chain that the message names, with a filter for instance."
    );

    internal static readonly ErrorCode CursorPruned = CallerError(
        "EVENT002",
        "event",
        "Cursor is too old",
        410,
        "Start again without a cursor, or raise Tandem:Events:Retention."
    ) with
    {
        Recovery = Recovery.Reload,
    };

    internal static readonly ErrorCode PollHasNoValue = Transient(
        "POLL001",
        "poll",
        "Poll has no value yet",
        503,
        Info,
        "GET /api/polls/{id} shows the last error.",
        retrySeconds: 1
    );

    internal static readonly ErrorCode PollSelectionMissing = Transient(
        "POLL002",
        "poll",
        "Selected path is missing",
        502,
        Error,
        "Compare the poll's `select` with the source's reply."
    );

    internal static readonly ErrorCode PollReplyEmpty = Transient(
        "POLL003",
        "poll",
        "Empty reply",
        502,
        Error,
        "The poll keeps its last value. To poll only a status, use the method HEAD."
    );

    /// <summary>BND001: a boundary's circuit is open, so the call was not made.</summary>
    public static readonly ErrorCode CircuitOpen = Transient(
        "BND001",
        "boundary",
        "Circuit open",
        503,
        Warning,
        "Repair the dependency; the circuit closes by itself, or with `boundaries reset`.",
        retrySeconds: 1
    );

    /// <summary>BND002: an operation failed, and so did its fallback.</summary>
    public static readonly ErrorCode FallbackFailed = Permanent(
        "BND002",
        "boundary",
        "Fallback failed",
        500,
        Error,
        "The inner exception holds both causes."
    );

    /// <summary>BND003: a bulk run was stopped because too many items failed.</summary>
    public static readonly ErrorCode TooManyFailures = Permanent(
        "BND003",
        "boundary",
        "Too many items failed",
        500,
        Error,
        "Look at the items' own errors."
    );

    internal static IEnumerable<ErrorCode> All =>
        typeof(ErrorCodes)
            .GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)
            .Select(member => member.GetValue(null))
            .OfType<ErrorCode>();

    // A failure that a retry does not cure.
    private static ErrorCode Permanent(
        string id,
        string category,
        string title,
        int status,
        ErrorSeverity severity,
        string hint
    ) =>
        new(id, category, title)
        {
            HttpStatus = status,
            Severity = severity,
            Hint = hint,
        };

    // A caller's mistake, which the reply explains.
    private static ErrorCode CallerError(string id, string category, string title, int status, string hint) =>
        Permanent(id, category, title, status, Info, hint);

    // A failure after which the same work can succeed later.
    private static ErrorCode Transient(
        string id,
        string category,
        string title,
        int status,
        ErrorSeverity severity,
        string hint,
        int? retrySeconds = null
    ) =>
        Permanent(id, category, title, status, severity, hint) with
        {
            Recoverable = true,
            RetryDelay = retrySeconds is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
        };
}
