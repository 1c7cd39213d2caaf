use far_fetch::{Event, FarFetch, Result};

// Dropping the future closes the stream.
pub async fn listen(
    api: &FarFetch,
    show: impl Fn(Event),
) -> Result<()> {
    // A GET resumes by itself, with Last-Event-ID.
    let mut events = api.get("/events").events();
    while let Some(event) = events.next().await {
        show(event?);
    }
    Ok(())
}
