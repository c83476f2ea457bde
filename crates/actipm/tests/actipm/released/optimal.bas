NAME
 XU bread     flour
 XU rolls     butter
 XU cakes     oven
ENDATA
