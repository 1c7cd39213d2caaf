//! Which calls share a connection, and that a body's chunks are the connection's own.

use std::net::SocketAddr;
use std::thread;

use axum::extract::ConnectInfo;
use axum::routing::get;
use far_fetch::Bytes;
use futures_util::stream;
use tokio::net::TcpListener;
use tokio::runtime::Runtime;

use crate::support::*;

/// A server that answers with the address of the client's end, and its URL.
fn telling_the_peer() -> (Runtime, String) {
    let server = Runtime::new().unwrap();
    let listener = server.block_on(TcpListener::bind("127.0.0.1:0")).unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    let peer = async |ConnectInfo(peer): ConnectInfo<SocketAddr>| peer.to_string();
    let router = axum::Router::new().route("/", get(peer));
    let service = router.into_make_service_with_connect_info::<SocketAddr>();
    server.spawn(axum::serve(listener, service).into_future());
    (server, url)
}

/// With a new client on a new thread.
fn peer_seen_from(runtime: &Runtime, url: &str) -> String {
    let call = || runtime.block_on(FarFetch::new().get(url).text()).unwrap();
    thread::scope(|scope| scope.spawn(call).join().unwrap())
}

fn new_runtime() -> Runtime {
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap()
}

#[test]
fn the_threads_of_a_runtime_share_one_connection() {
    let ((_server, url), runtime) = (telling_the_peer(), new_runtime());
    let peers = [(); 8].map(|()| peer_seen_from(&runtime, &url));
    assert!(peers.iter().all(|peer| *peer == peers[0]), "{peers:?}");
}

#[test]
fn each_runtime_keeps_its_own_while_another_stands_still_or_ends() {
    let ((_server, url), first, second) = (telling_the_peer(), new_runtime(), new_runtime());
    let peers = [&first, &second, &first].map(|runtime| peer_seen_from(runtime, &url));
    assert!(peers[0] == peers[2] && peers[0] != peers[1], "{peers:?}");
    drop(first);
    assert_eq!(peer_seen_from(&second, &url), peers[1]);
}

#[apply(offline_test)]
async fn bytes_stream_copies_nothing() {
    let chunk = Bytes::from(vec![7; 1000]);
    let response = Response::from_stream(200, &[], stream::iter([Ok::<_, Error>(chunk.clone())]));
    let read = response.unwrap().bytes_stream().next().await.unwrap().unwrap();
    assert_eq!((read.as_ptr(), read.len()), (chunk.as_ptr(), 1000));
}
