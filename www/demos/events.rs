use far_fetch::{Event, FarFetch, Result};

// Dropping the future closes the stream.
pub async fn listen(
    api: &FarFetch,
    show: impl Fn(Event),
    show_offline: impl Fn() + 'static,
) -> Result<()> {
    // A GET resumes by itself, with Last-Event-ID.
    let mut events = api
        .get("/events")
        .on_reconnect_error(move |_, _, _| show_offline())
        .events();
    while let Some(event) = events.next().await {
        show(event?);
    }
    Ok(())
}
