//! The names of our options. Any other key is for `fetch`.

macro_rules! keys {
    ($($key:ident $name:literal),+ $(,)?) => {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Key { $($key),+ }

        const KEYS: &[(Key, &str)] = &[$((Key::$key, $name)),+];
    };
}

keys! {
    Method "method",
    Data "data",
    DataAsBody "dataAsBody",
    Headers "headers",
    UrlParams "URLParams",
    Body "body",
    Files "files",
    ErrorMsg "errorMsg",
    ErrorMsgNoun "errorMsgNoun",
    GlobalBeforeSend "globalBeforeSend",
    GlobalAfterSend "globalAfterSend",
    DefaultOptionsUsed "defaultOptionsUsed",
    MapError "mapError",
    TotalTimeout "totalTimeout",

    // From here on, each is converted once into a setting.
    FilesFormat "filesFormat",
    PathParams "pathParams",
    QueryFormat "queryFormat",
    ParamFormats "paramFormats",
    FormFormat "formFormat",
    ValidateStatus "validateStatus",
    Fetch "fetch",
    Timeout "timeout",
    MaxResponseSize "maxResponseSize",
    // Before the options whose hooks get a parsed response.
    Parsers "parsers",
    Middleware "middleware",
    Retry "retry",
    Auth "auth",
    Xsrf "xsrf",
    AllowedOrigins "allowedOrigins",
    Stringify "stringify",
    OnPendingChange "onPendingChange",
    Log "log",
    OnUploadProgress "onUploadProgress",
    OnDownloadProgress "onDownloadProgress",
    ResponseType "responseType",
    Dedupe "dedupe",
    Concurrency "concurrency",
    SharedLimit "sharedLimit",
    MaxEventSize "maxEventSize",
    Reconnect "reconnect",
    OnReconnectError "onReconnectError",
    IdleTimeout "idleTimeout",
    Resume "resume",

    // From here on, they are ours only in one kind of call. Other calls' middleware may use the names.
    Metadata "metadata",
    ChunkSize "chunkSize",
    UploadUrl "uploadURL",
    OnUploadUrl "onUploadURL",
    OnUploadStatus "onUploadStatus",
    Patient "patient",
    Endpoint "endpoint",
}

impl Key {
    pub(crate) fn is_setting(self) -> bool {
        self >= Self::FilesFormat
    }

    pub(super) fn named(name: &str, special: &[Self]) -> Option<Self> {
        let (key, _) = KEYS.iter().find(|(_, other)| *other == name)?;
        (*key < Self::Metadata || special.contains(key)).then_some(*key)
    }

    pub(crate) fn name(self) -> &'static str {
        KEYS[self as usize].1
    }
}

pub(crate) const BODY_KEYS: [Key; 3] = [Key::Data, Key::Body, Key::Files];

/// The keys of the standard's `RequestInit` that are not ours.
pub(super) const INIT_KEYS: [&str; 12] = [
    "cache",
    "credentials",
    "duplex",
    "integrity",
    "keepalive",
    "mode",
    "priority",
    "redirect",
    "referrer",
    "referrerPolicy",
    "signal",
    "window",
];

/// What says where a request may go, and how: ours, and the transports of Node, Deno and Bun.
pub(super) const GUARDS: [&str; 7] =
    ["allowedOrigins", "fetch", "dispatcher", "agent", "client", "proxy", "unix"];
