#pragma once

// Asio's types bound to one concrete executor, which spares every operation a type-erased copy.

#include <utility>  // Asio's awaitable uses it without including it.

#include <boost/asio/awaitable.hpp>
#include <boost/asio/basic_waitable_timer.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/redirect_error.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <chrono>

namespace keyrail::http {

namespace asio = boost::asio;
using ErrorCode = boost::system::error_code;
using Clock = std::chrono::steady_clock;
using Executor = asio::io_context::executor_type;
using Socket = asio::basic_stream_socket<asio::ip::tcp, Executor>;
using Timer = asio::basic_waitable_timer<Clock, asio::wait_traits<Clock>, Executor>;

/// Await into a named variable, never within a condition: GCC 12.2 miscompiles some of those.
template <class Result>
using Task = asio::awaitable<Result, Executor>;

inline constexpr asio::use_awaitable_t<Executor> kAwait;

/// The concurrency hint for a context that one thread runs.
inline constexpr int kOneThread = 1;

}  // namespace keyrail::http
