//! Reads the head of an HTTP request from a socket, and hands the body on: `cargo run --example http_head`.

use std::error::Error;
use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream};

#[derive(Debug, PartialEq, ere::Lexer)]
#[ere(bytes, escapes, define(name = "[-!#$%&'*+.^_`|~0-9A-Za-z]+"))]
enum Line {
    #[regex(r"{name} [!-~]+ HTTP/1\.[01]\r\n")]
    Request(String),
    #[regex(r"{name}:[\t -~]*\r\n")]
    Field(String),
    #[token("\r\n")]
    Blank,
}

/// The lines of the head, and a reader of all that follows it.
fn read_head(mut socket: impl Read) -> Result<(Vec<Line>, impl Read), Box<dyn Error>> {
    // The buffer bounds the length of a line, whatever the peer sends.
    let (mut buffer, mut packet, mut lines) = ([0; 8192], [0; 1460], Vec::new());
    let mut lexer = Line::streaming_in(&mut buffer);
    loop {
        let length = socket.read(&mut packet)?;
        if length == 0 {
            return Err("the connection ended within the head".into());
        }
        let mut rest = &packet[..length];
        while let Some(line) = lexer.next_from(&mut rest).transpose()? {
            if line == Line::Blank {
                let start_of_body = [lexer.buffered(), rest].concat();
                return Ok((lines, io::Cursor::new(start_of_body).chain(socket)));
            }
            lines.push(line);
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let server = TcpListener::bind("127.0.0.1:0")?;
    TcpStream::connect(server.local_addr()?)?.write_all(b"POST /notes HTTP/1.1\r\nHost: localhost\r\n\r\nbuy figs")?;

    let (lines, body) = read_head(server.accept()?.0)?;
    lines.iter().for_each(|line| println!("{line:?}"));
    println!("Body: {}", io::read_to_string(body)?);
    Ok(())
}

#[test]
fn the_body_is_whole_wherever_the_packets_end() {
    let request = b"PUT / HTTP/1.1\r\nA: b\r\n\r\nC: d\r\n";
    for cut in 1..request.len() {
        let (lines, body) = read_head(request[..cut].chain(&request[cut..])).unwrap();
        assert_eq!(lines, [Line::Request("PUT / HTTP/1.1\r\n".into()), Line::Field("A: b\r\n".into())]);
        assert_eq!(io::read_to_string(body).unwrap(), "C: d\r\n");
    }
}
