fxfix_module(kernel_layout)
