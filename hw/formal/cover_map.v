// Turns each cover into the assertion that it is never reached, for ABC to refute.
(* techmap_celltype = "$cover" *)
module cover_map (
    input A,
    input EN
);
  \$assert _TECHMAP_REPLACE_ (.A(!A), .EN(EN));
endmodule
