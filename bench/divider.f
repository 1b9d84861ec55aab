// The bundled core with a divider that runs freely.
--top divider_socket
-y ../rtl
divider_socket.v
